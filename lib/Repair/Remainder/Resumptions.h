// What is left to do of one decomposition in a partially ordered tree.
#pragma once

#include "Execution/Progress.h"

namespace hddl {

/// The children of a node, split in two. Each list is in an order that the method allows.
struct Residue {
  /// Past for good. Nothing that is open is ordered before them.
  std::vector<NodeIndex> closed;
  /// Unexecuted or under way; as far as possible in the order of their actions.
  std::vector<NodeIndex> open;
  /// Pairs (earlier, later) of indices into `open`.
  std::vector<std::pair<unsigned, unsigned>> orderings;
  /// The subtask that each of `closed`, and each of `open`, stands for.
  std::vector<uint32_t> closedSlots, openSlots;
  /// By index into `open`, or empty: it has begun, but a new task now precedes it. So it cannot
  /// keep an executed action.
  std::vector<bool> mustShed;

  bool sheds(size_t index) const { return !mustShed.empty() && mustShed[index]; }
};

struct Residues {
  /// The plan as it stands fits the first. There are more if it matters which of two equal subtasks
  /// the executed actions are counted towards.
  std::vector<Residue> all;
  bool isComplete = true;
};

/// `starts` is what `Readings::starts` gives.
Residues findResidues(const Readings &tree, const Progress &progress, ArrayRef<uint32_t> starts,
                      NodeIndex node);

} // namespace hddl
