// How far an execution has got in a tree, under any order. See docs/repair.md for the terms.
#pragma once

#include "Execution/Readings.h"

namespace hddl {

/// Each table is by node, actions included.
struct Progress {
  Progress(const Readings &tree, uint32_t executed);

  /// An executed action lies beneath it, or did before a task beneath it restarted.
  std::vector<bool> hasBegun;
  /// It, or an ancestor, is ordered before something that has begun or restarted: in every reading
  /// of the tree, and in some.
  std::vector<bool> isOvertaken, mayBeOvertaken;
  std::vector<bool> isUnderWay;
  /// It precedes a task that was cancelled when it may have begun. A plan does not say whose its
  /// abandoned actions were, so this counts among `mayBeOvertaken`.
  std::vector<bool> precedesCancelled;

  bool isPast(NodeIndex node) const { return hasBegun[node] || isOvertaken[node]; }
  bool mayBePast(NodeIndex node) const { return hasBegun[node] || mayBeOvertaken[node]; }
};

/// By subtask: whether it is ordered before one of those that `isMarked`.
std::vector<bool> findPredecessors(const Neighbours &neighbours, const std::vector<bool> &isMarked);

} // namespace hddl
