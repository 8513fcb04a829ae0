// Folds a marked tree into an outline that a person can read.
#pragma once

#include "Draw/Sketch.h"

#include <map>

namespace hddl {

struct MarkedTree {
  const Plan &plan;
  uint32_t executed = 0;
  /// By node, without children. `isFolded` is false for those that must be seen.
  std::vector<SketchNode> nodes;
  std::vector<bool> isRecursive;
  /// By restarted node: the actions that it has abandoned, to be shown first under it.
  std::map<NodeIndex, std::vector<SketchNode>> abandoned;
  /// How many of the nodes before each index are past, and how many are unexecuted actions.
  std::vector<uint32_t> pastBefore = {0}, openBefore = {0};

  /// Of the nodes from `from` up to `to`.
  Mark progressOf(NodeIndex from, NodeIndex to) const {
    return pastBefore[from] == pastBefore[to]   ? Mark::Unexecuted
           : openBefore[from] == openBefore[to] ? Mark::Executed
                                                : Mark::UnderWay;
  }
};

SketchNode outline(const MarkedTree &tree, size_t unfoldedSize);

} // namespace hddl
