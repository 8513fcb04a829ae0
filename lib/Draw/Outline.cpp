// Long loops become lists of iterations, and runs of untouched siblings become one group. Recursion
// here is over the outline, whose depth is bounded.
#include "Draw/Outline.h"

#include "Support/Diagnostics.h"

namespace hddl {
namespace {

constexpr unsigned LongLoop = 2, LongRun = 3, DeepTree = 24, MaxDepth = 60;
constexpr size_t MaxHidden = 20000; ///< How many nodes a page keeps inside folded parts.

class Outliner {
public:
  Outliner(const MarkedTree &tree, size_t unfoldedSize)
      : tree(tree), nodes(tree.plan.nodes), showsAll(nodes.size() <= unfoldedSize),
        shownBefore(nodes.size() + 1), actionsBefore(nodes.size() + 1), chainLength(nodes.size()) {
    for (size_t index = 0; index < nodes.size(); ++index) {
      shownBefore[index + 1] = shownBefore[index] + (tree.nodes[index].isFolded ? 0 : 1);
      actionsBefore[index + 1] = actionsBefore[index] + (nodes[index].isAction() ? 1 : 0);
    }
    for (size_t index = nodes.size(); index-- > 1;)
      if (auto children = tree.plan.children(index); tree.isRecursive[index])
        chainLength[index] = 1 + (children.empty() ? 0 : chainLength[children.back()]);
    foldsNothing = showsAll || (shownBefore.back() == 0 && nodes.size() <= 3 * unfoldedSize);
  }

  SketchNode run() { return draw({0, nodes.front().end}, 0); }

private:
  /// A node with its subtree up to `end`. An iteration of a loop ends where the next iteration
  /// begins.
  struct Part {
    uint32_t node, end;
  };

  bool matters(Part part) const {
    return foldsNothing || shownBefore[part.end] != shownBefore[part.node];
  }
  std::string sizeOf(Part part) const {
    return counted(actionsBefore[part.end] - actionsBefore[part.node], "action");
  }

  Mark progressOf(Part part) const { return tree.progressOf(part.node, part.end); }

  std::vector<Part> partsOf(Part whole) const {
    std::vector<Part> parts;
    for (uint32_t child = whole.node + 1; child < whole.end; child = nodes[child].end) {
      uint32_t iteration = child;
      if (!showsAll && chainLength[child] > LongLoop)
        for (; chainLength[iteration] > 1; iteration = parts.back().end)
          parts.push_back({iteration, tree.plan.children(iteration).back()});
      parts.push_back({iteration, nodes[iteration].end});
    }
    return parts;
  }

  /// Far down, levels that only lead on to one child are passed over.
  Part descend(Part part, unsigned &skipped) const {
    for (; part.node + 1 < part.end && tree.nodes[part.node].isFolded; ++skipped) {
      std::vector<Part> open = partsOf(part);
      llvm::erase_if(open, [&](Part each) { return !matters(each); });
      if (open.size() != 1 || nodes[open.front().node].isAction())
        break;
      part = open.front();
    }
    return part;
  }

  SketchNode draw(Part part, unsigned depth) {
    unsigned skipped = 0;
    if (depth >= DeepTree && !foldsNothing && matters(part))
      part = descend(part, skipped);
    SketchNode result = tree.nodes[part.node];
    if (result.mark == Mark::UnderWay && part.end != nodes[part.node].end)
      result.mark = progressOf(part);
    if (skipped != 0)
      result.detail += ", " + counted(skipped, "level") + " further down";
    bool isEmpty = part.node + 1 == part.end && !tree.abandoned.contains(part.node);
    result.isFolded = !isEmpty && (depth >= MaxDepth ||
                                   (!matters(part) && (depth > 1 || shownBefore.back() != 0)));
    if (result.isFolded)
      result.detail += ", " + sizeOf(part);
    if (result.isFolded && (depth >= MaxDepth || ++hidden > MaxHidden))
      return result;
    if (tree.abandoned.contains(part.node))
      result.children = tree.abandoned.at(part.node);
    std::vector<Part> parts = partsOf(part);
    for (ArrayRef<Part> rest = parts; !rest.empty();) {
      ArrayRef<Part> run = rest.take_while([&](Part each) {
        return !matters(each) && progressOf(each) == progressOf(rest.front());
      });
      if (run.size() >= (shownBefore.back() == 0 || result.isFolded ? 10 * LongRun : LongRun))
        result.children.push_back(group(run, depth + 1));
      else
        result.children.push_back(draw((run = rest.take_front()).front(), depth + 1));
      rest = rest.drop_front(run.size());
    }
    return result;
  }

  SketchNode group(ArrayRef<Part> run, unsigned depth) {
    Part whole{run.front().node, run.back().end};
    SketchNode result{counted(run.size(), "untouched step"), sizeOf(whole), progressOf(whole)};
    result.isFolded = true;
    for (Part part : run)
      if (++hidden <= MaxHidden)
        result.children.push_back(draw(part, depth + 1));
    return result;
  }

  const MarkedTree &tree;
  const std::vector<PlanNode> &nodes;
  bool showsAll;
  bool foldsNothing = false;
  std::vector<uint32_t> shownBefore, actionsBefore;
  std::vector<uint32_t> chainLength; ///< How many recursive tasks end in one another, from each.
  size_t hidden = 0;
};

} // namespace

SketchNode outline(const MarkedTree &tree, size_t unfoldedSize) {
  return Outliner(tree, unfoldedSize).run();
}

} // namespace hddl
