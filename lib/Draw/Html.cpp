// The sketch as one page. Folding is the browser's own <details>, so the page has no script.
#include "Draw/Sketch.h"

#include "Support/Markup.h"

namespace hddl {

static constexpr llvm::StringLiteral Style = R"css(
.hddl { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; text-align: left; }
.hddl .trees { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24em, 100%), 1fr)); gap: 2em; }
.hddl section { min-width: 0; overflow-wrap: anywhere; }
.hddl .story { white-space: pre-wrap; border-left: 4px solid #888; padding-left: 1em; }
.hddl details > div { margin-left: .45em; padding-left: 1em; border-left: 1px solid #bbb; }
.hddl summary { cursor: pointer; display: list-item; }
.hddl summary, .hddl .leaf { margin: 2px 0; }
.hddl .leaf { padding-left: 1.05em; }
.hddl .name { padding: 0 .3em; border: 1px solid transparent; }
.hddl .action > .name { font-family: ui-monospace, monospace; font-size: .9em; }
.hddl .detail { color: #555; font-size: .85em; }
.hddl .mark { font-size: .75em; border: 1px solid #666; border-radius: .8em; padding: 0 .5em; white-space: nowrap; }
.hddl .to-do > .mark { border-color: transparent; color: #555; }
.hddl .executed > .name { background: #e4e4e4; }
.hddl .abandoned > .name { background: #f3e9d8; border: 1px dotted #000; }
.hddl .dropped > .name { background: #fbe3dc; text-decoration: line-through; border: 1px dashed #000; }
.hddl .new > .name { background: #d9f0e3; font-weight: bold; border: 2px solid #000; }
.hddl :is(.moved, .replanned, .restarted) > .name { background: #dcebf7; border-color: #000; }
.hddl .mark.alert { background: #b3261e; border-color: #b3261e; color: #fff; font-weight: bold; }
.hddl .mark.link { border: 2px dashed #b3261e; }
.hddl .event { margin: .4em 0; padding: .2em .6em; background: #fff3c4; border: 2px solid #000; }
.hddl .legend { display: flex; flex-wrap: wrap; gap: .3em 1.5em; margin: 1em 0; font-size: .85em; }
.hddl .legend :is(.to-do, .under-way, .executed) > .name { border-color: #999; }
.hddl h2 { font-size: 1.25em; margin: .4em 0; color: inherit; }
.hddl h3 { font-size: 1.2em; margin: .4em 0; color: inherit; }
)css";

static std::string classOf(Mark mark) {
  std::string name = nameOf(mark).str();
  std::replace(name.begin(), name.end(), ' ', '-');
  return name;
}

namespace {

class HtmlWriter {
public:
  HtmlWriter(raw_ostream &os, const Sketch &sketch) : os(os), sketch(sketch) {}

  void write() {
    if (!sketch.story.empty())
      os << "<p class=\"story\">" << escapeHtml(llvm::join(sketch.story, "\n")) << "</p>\n";
    writeLegend();
    os << "<div class=\"trees\">\n";
    writeSection("before", sketch.after ? "Before" : "Plan", sketch.before);
    if (sketch.after)
      writeSection("after", "After", *sketch.after);
    os << "</div>\n";
  }

private:
  void writeLegend() {
    os << "<div class=\"legend\">\n";
    for (Mark mark : sketch.marks(true))
      os << "<span class=\"" << classOf(mark) << "\"><span class=\"name\">" << nameOf(mark)
         << "</span> " << meaningOf(mark) << "</span>\n";
    if (sketch.hasFailure)
      os << "<span><span class=\"mark alert\">FAILS</span> " << MeaningOfFailure << "</span>\n";
    os << "</div>\n";
  }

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
      os << "<div class=\"event\"><b>Now</b> &ndash; " << escapeHtml(sketch.disturbanceInOneLine())
         << "</div>\n";
  }

  void writeLine(const SketchNode &node, StringRef element, StringRef extraClass) {
    os << '<' << element << " class=\"" << classOf(node.mark) << (node.isAction ? " action" : "")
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

void printHtml(raw_ostream &os, const Sketch &sketch) {
  beginPage(os, sketch.title, Style);
  os << "<main class=\"hddl\">\n";
  HtmlWriter(os, sketch).write();
  os << "</main>\n</body>\n</html>\n";
}

void printHtmlFragment(raw_ostream &os, const Sketch &sketch) {
  os << "<div class=\"hddl\" style=\"padding: .5em 1em\">\n<style>" << Style << "</style>\n<h3>"
     << escapeHtml(sketch.title) << "</h3>\n";
  HtmlWriter(os, sketch).write();
  os << "</div>\n";
}

} // namespace hddl
