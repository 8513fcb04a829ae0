// The sketch as one page. Folding is the browser's own <details>, so the page has no script.
#include "Draw/Sketch.h"

#include "Support/Markup.h"

namespace hddl {

static constexpr llvm::StringLiteral Style = R"css(
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(26em, 1fr)); gap: 2em; }
section { min-width: 0; overflow-wrap: anywhere; }
.story { white-space: pre-wrap; border-left: 4px solid #888; padding-left: 1em; }
details > div { margin-left: .45em; padding-left: 1em; border-left: 1px solid #bbb; }
summary { cursor: pointer; }
summary, .leaf { margin: 2px 0; }
.leaf { padding-left: 1.05em; }
.name { padding: 0 .3em; border: 1px solid transparent; }
.action > .name { font-family: ui-monospace, monospace; font-size: .9em; }
.detail { color: #555; font-size: .85em; }
.mark { font-size: .75em; border: 1px solid #666; border-radius: .8em; padding: 0 .5em; white-space: nowrap; }
.to-do > .mark { border-color: transparent; color: #555; }
.executed > .name { background: #e4e4e4; }
.abandoned > .name { background: #f3e9d8; text-decoration: line-through; border: 1px dotted #000; }
.dropped > .name { background: #fbe3dc; text-decoration: line-through; border: 1px dashed #000; }
.new > .name { background: #d9f0e3; font-weight: bold; border: 2px solid #000; }
.moved > .name, .replanned > .name, .restarted > .name { background: #dcebf7; border-color: #000; }
.mark.alert { background: #b3261e; border-color: #b3261e; color: #fff; font-weight: bold; }
.mark.link { border: 2px dashed #b3261e; }
.event { margin: .4em 0; padding: .2em .6em; background: #fff3c4; border: 2px solid #000; }
)css";

namespace {

class HtmlWriter {
public:
  HtmlWriter(raw_ostream &os, const Sketch &sketch) : os(os), sketch(sketch) {}

  void write() {
    beginPage(os, sketch.title, Style);
    if (!sketch.story.empty())
      os << "<p class=\"story\">" << escapeHtml(llvm::join(sketch.story, "\n")) << "</p>\n";
    os << "<main>\n";
    writeSection("before", sketch.after ? "Before" : "Plan", sketch.before);
    if (sketch.after)
      writeSection("after", "After", *sketch.after);
    os << "</main>\n</body>\n</html>\n";
  }

private:
  void writeSection(StringRef id, StringRef heading, const SketchNode &root) {
    os << "<section id=\"" << id << "\">\n<h2>" << heading << "</h2>\n";
    if (&root == &sketch.before && root.mark == Mark::Unexecuted)
      writeDisturbance();
    isBefore = &root == &sketch.before;
    writeNode(root);
    os << "</section>\n";
  }

  void writeDisturbance() {
    if (!sketch.disturbance.empty())
      os << "<div class=\"event\"><b>Now</b>, with " << escapeHtml(sketch.disturbance.front())
         << ": " << escapeHtml(llvm::join(llvm::drop_begin(sketch.disturbance), " ")) << "</div>\n";
  }

  void writeLine(const SketchNode &node, StringRef element, StringRef extraClass) {
    std::string markClass = nameOf(node.mark).str();
    std::replace(markClass.begin(), markClass.end(), ' ', '-');
    os << '<' << element << " class=\"" << markClass << (node.isAction ? " action" : "")
       << extraClass << "\"><span class=\"name\">" << escapeHtml(node.title) << "</span> ";
    if (!node.detail.empty())
      os << "<span class=\"detail\">" << escapeHtml(node.detail) << "</span> ";
    os << "<span class=\"mark\">" << nameOf(node.mark) << "</span>";
    if (node.fails)
      os << " <span class=\"mark alert\">FAILS</span>";
    if (node.provides ||
        (node.fails && !sketch.cutLink.empty() && !std::exchange(hasShownNeed, true)))
      os << " <span class=\"mark link\">cut link: " << (node.provides ? "provides " : "needs ")
         << escapeHtml(sketch.cutLink) << "</span>";
    os << "</" << element << ">\n";
  }

  void writeNode(const SketchNode &node) {
    if (node.children.empty()) {
      writeLine(node, "div", " leaf");
      if (node.isLastExecuted && isBefore)
        writeDisturbance();
      return;
    }
    os << (node.isFolded ? "<details>" : "<details open>");
    writeLine(node, "summary", "");
    os << "<div>\n";
    for (const SketchNode &child : node.children)
      writeNode(child);
    os << "</div></details>\n";
  }

  raw_ostream &os;
  const Sketch &sketch;
  bool isBefore = true;
  bool hasShownNeed = false;
};

} // namespace

void printHtml(raw_ostream &os, const Sketch &sketch) { HtmlWriter(os, sketch).write(); }

} // namespace hddl
