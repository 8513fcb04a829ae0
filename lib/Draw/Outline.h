// Folds a marked tree into an outline that a person can read.
#pragma once

#include "Draw/Sketch.h"

namespace hddl {

struct MarkedTree {
  const Plan &plan;
  uint32_t executed = 0;
  /// By node, without children. `isFolded` is false for those that must be seen.
  std::vector<SketchNode> nodes;
  std::vector<bool> isRecursive;
  /// Actions that a restart has abandoned, to be shown first under that node.
  uint32_t restarted = None;
  std::vector<SketchNode> abandoned;
};

SketchNode outline(const MarkedTree &tree, size_t unfoldedSize);

} // namespace hddl
