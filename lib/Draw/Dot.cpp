// The sketch for Graphviz: trees grow to the right, so that actions read from top to bottom.
#include "Draw/Sketch.h"

#include "Support/Markup.h"

#include "llvm/Support/FormatVariadic.h"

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

/// In characters. Every level of the tree adds the width of a node to the picture.
constexpr size_t NodeWidth = 24, HeadingWidth = 90;

std::string wrapped(StringRef text, size_t width = NodeWidth) {
  std::string result;
  size_t column = 0;
  for (StringRef word : llvm::split(text, ' ')) {
    bool breaks = column > 8 && column + word.size() > width;
    result += (breaks ? "<br/>" : column == 0 ? "" : " ") + escapeLabel(word);
    column = (breaks ? 0 : column) + word.size() + 1;
  }
  return result;
}

unsigned depthOf(const SketchNode &node) {
  unsigned below = 0;
  for (const SketchNode &child : ArrayRef(node.children).take_front(node.isFolded ? 0 : None))
    below = std::max(below, depthOf(child));
  return below + 1;
}

class DotWriter {
public:
  DotWriter(raw_ostream &os, const Sketch &sketch) : os(os), sketch(sketch) {}

  void write() {
    os << "digraph plan {\n  graph [rankdir=LR, ordering=out, nodesep=0.1, ranksep=0.28, "
          "fontname=Helvetica, "
          "labelloc=t, labeljust=l, label=<";
    writeHeading();
    os << ">];\n"
       << "  node [shape=box, fontname=Helvetica, fontsize=11, height=0.25, "
          "margin=\"0.08,0.04\"];\n"
       << "  edge [arrowhead=none, color=\"#777777\", fontname=Helvetica, fontsize=11];\n";
    if (sketch.after)
      writeTree("after", "After", *sketch.after);
    writeTree("before", sketch.after ? "Before" : "", sketch.before);
    // A picture is scaled down to the width of a screen, unless it could then not be read.
    constexpr unsigned MaxDepthToFit = 9;
    os << (depthOf(sketch.before) <= MaxDepthToFit ? "  size=\"13,1000\";\n" : "") << "}\n";
  }

private:
  /// The top left corner is what a viewer shows of a large picture, so the events are told there.
  void writeHeading() {
    os << "<table border=\"0\" cellspacing=\"3\">\n    <tr><td align=\"left\"><b>"
       << escapeLabel(sketch.title) << "</b></td></tr>\n";
    if (!sketch.disturbance.empty())
      os << "    <tr><td align=\"left\" balign=\"left\" bgcolor=\"#fff3c4\" border=\"1\">"
            "<font point-size=\"11\">"
         << wrapped(sketch.disturbanceInOneLine(), HeadingWidth) << "</font></td></tr>\n";
    os << "    <tr><td align=\"left\">";
    writeLegend();
    os << "</td></tr></table>";
  }

  void writeLegend() {
    std::vector<std::string> entries;
    auto add = [&](const Twine &word, const Look &look, StringRef colour, StringRef meaning) {
      entries.push_back(
          llvm::formatv("<td border=\"{0}\" style=\"{1}\" bgcolor=\"{2}\" color=\"{3}\">{4}</td>"
                        "<td align=\"left\">{5}</td>",
                        look.width, look.style, look.fill, colour, word.str(), meaning));
    };
    for (Mark mark : sketch.marks(false))
      add(nameOf(mark), lookOf(mark), "black", meaningOf(mark));
    if (sketch.hasFailure)
      add("<b>FAILS</b>", {"solid", "#ffffff", 2}, "#b3261e", MeaningOfFailure);
    constexpr size_t PerRow = 3;
    os << "<font point-size=\"9\"><table border=\"0\" cellspacing=\"3\">";
    for (size_t first = 0; first < entries.size(); first += PerRow)
      os << "\n      <tr>" << llvm::join(ArrayRef(entries).drop_front(first).take_front(PerRow), "")
         << "</tr>";
    os << "</table></font>";
  }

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
