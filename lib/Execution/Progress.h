// How far an execution has got in a tree, under any order. See docs/repair.md for the terms.
#pragma once

#include "Tree/Readings.h"

namespace hddl {

/// Each table is by node, actions included.
struct Progress {
  Progress(const Readings &tree, uint32_t executed);

  /// An executed action lies beneath it, or did before a task beneath it restarted.
  std::vector<bool> hasBegun;
  /// The last position at which an action ran, or a task restarted, at it or beneath it; or `None`.
  std::vector<uint32_t> reached;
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

/// By subtask, given the child for each: whether it is ordered before one that has begun or
/// restarted. A new task that was put before a restarted one, and runs after the restart, is not.
std::vector<bool> findOvertakenSlots(const Readings &tree, const Progress &progress,
                                     const Neighbours &neighbours, ArrayRef<NodeIndex> childAt);

} // namespace hddl
