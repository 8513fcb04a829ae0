// The sketch for Graphviz: trees grow to the right, so that actions read from top to bottom.
#include "Draw/Sketch.h"

#include "Support/Markup.h"

#include <array>

namespace hddl {
namespace {

struct Look {
  StringRef style, fill;
  unsigned width;
};

Look lookOf(Mark mark) {
  constexpr auto Looks = std::to_array<Look>({{"solid", "#ffffff", 1},
                                              {"solid", "#dddddd", 1},
                                              {"solid", "#f1f1f1", 1},
                                              {"dotted", "#f3e9d8", 2},
                                              {"dashed", "#fbe3dc", 1},
                                              {"solid", "#d9f0e3", 3},
                                              {"solid", "#dcebf7", 2},
                                              {"solid", "#dcebf7", 2},
                                              {"dashed", "#dcebf7", 2}});
  return Looks[static_cast<size_t>(mark)];
}

/// Graphviz reads backslash escapes even in HTML labels.
std::string escapeLabel(const Twine &text) {
  std::string result;
  for (char c : escapeHtml(text))
    result += c == '\\' ? "\\\\" : std::string(1, c);
  return result;
}

/// In short lines, since every level of the tree adds its width to the picture.
std::string wrapped(StringRef text) {
  constexpr size_t Width = 24;
  std::string result;
  size_t column = 0;
  for (StringRef word : llvm::split(text, ' ')) {
    bool breaks = column > 8 && column + word.size() > Width;
    result += (breaks ? "<br/>" : column == 0 ? "" : " ") + escapeLabel(word);
    column = (breaks ? 0 : column) + word.size() + 1;
  }
  return result;
}

class DotWriter {
public:
  DotWriter(raw_ostream &os, const Sketch &sketch) : os(os), sketch(sketch) {}

  void write() {
    os << "digraph plan {\n  graph [rankdir=LR, ordering=out, nodesep=0.1, ranksep=0.28, "
          "fontname=Helvetica, "
          "labelloc=t, labeljust=l, label=<<b>"
       << escapeLabel(sketch.title) << "</b>>];\n"
       << "  node [shape=box, fontname=Helvetica, fontsize=11, height=0.25, "
          "margin=\"0.08,0.04\"];\n"
       << "  edge [arrowhead=none, color=\"#777777\", fontname=Helvetica, fontsize=11];\n";
    if (sketch.after)
      writeTree("after", "After", *sketch.after);
    writeTree("before", sketch.after ? "Before" : "", sketch.before);
    os << "}\n";
  }

private:
  void writeTree(StringRef name, StringRef heading, const SketchNode &root) {
    os << "  subgraph cluster_" << name << " {\n    label=\"" << heading
       << "\"; color=\"#aaaaaa\"; ordering=out;" << (heading.empty() ? " peripheries=0;\n" : "\n");
    provider = lastExecuted = failing = None;
    writeNode(root);
    if (&root == &sketch.before && !sketch.disturbance.empty())
      writeDisturbance();
    os << "  }\n";
  }

  /// Graphviz stacks from the bottom up, so the last child comes first.
  uint32_t writeNode(const SketchNode &node, bool isBelowFailure = false) {
    uint32_t id = count++;
    Look look = lookOf(node.mark);
    std::string tags = (node.fails ? "<b>FAILS</b>, " : "") + nameOf(node.mark).str();
    os << "    n" << id << " [label=<" << wrapped(node.title) << "<br/><font point-size=\"9\">"
       << escapeLabel(node.detail) << (node.detail.empty() ? "" : "<br/>") << "[" << tags
       << "]</font>>, style=\"filled," << look.style
       << (node.isAction || node.isFolded ? "" : ",rounded") << "\", fillcolor=\"" << look.fill
       << "\", penwidth=" << look.width << (node.isFolded ? ", shape=folder" : "")
       << (node.fails ? ", peripheries=2, color=\"#b3261e\"" : "") << "];\n";
    provider = node.provides ? id : provider;
    lastExecuted = node.isLastExecuted ? id : lastExecuted;
    failing = node.fails && !isBelowFailure ? id : failing;
    for (const SketchNode &child :
         llvm::reverse(ArrayRef(node.children).take_front(node.isFolded ? 0 : None))) {
      uint32_t childId = writeNode(child, isBelowFailure || node.fails);
      os << "    n" << id << ":e -> n" << childId << ":w;\n";
    }
    return id;
  }

  void writeDisturbance() {
    os << "    disturbance [shape=note, style=filled, fillcolor=\"#fff3c4\", label=<<b>"
       << wrapped(sketch.disturbance.front()) << "</b>";
    for (const std::string &line : llvm::drop_begin(sketch.disturbance))
      os << "<br/>" << wrapped(line);
    if (!sketch.cutLink.empty())
      os << "<br/><i>cuts the link<br/>" << wrapped(sketch.cutLink) << "</i>";
    os << ">];\n";
    StringRef link = "weight=0, style=dashed, penwidth=2, color=\"#b3261e\"";
    if (lastExecuted != None && lastExecuted != provider)
      os << "    n" << lastExecuted
         << ":e -> disturbance [weight=0, style=dotted, label=\"now\"];\n";
    if (provider != None)
      os << "    n" << provider << ":e -> disturbance [" << link
         << ", arrowhead=tee, label=\"provides\"];\n";
    if (failing != None)
      os << "    n" << failing << ":e -> disturbance [" << link
         << ", dir=back, arrowtail=normal, label=\"needs\"];\n";
  }

  raw_ostream &os;
  const Sketch &sketch;
  uint32_t count = 0;
  uint32_t provider = None, lastExecuted = None, failing = None;
};

} // namespace

void printDot(raw_ostream &os, const Sketch &sketch) { DotWriter(os, sketch).write(); }

} // namespace hddl
