// The open part of a run as a small repair problem of its own, in which nothing has been executed.
//
// It is the remainder of the whole plan, found by following the open nodes only. So a repair of the
// window is one of kind 3 or 4 of the whole plan. The reverse does not quite hold: of a long chain
// of tasks under way only the outermost and the innermost few are in it, and each child stays the
// subtask that it was first taken for.
#pragma once

#include "Session/RunTree.h"

namespace hddl {

/// The initial tasks that are not cancelled, and are open or lacking. Each part has its number as
/// its slot, and no node yet. `lacking` are the numbers of the new tasks that the tree does not
/// have.
Remainder::Resumption findOpenTasks(const RunTree &tree, const InitialTasks &initialTasks,
                                    ArrayRef<uint32_t> lacking);

class Window {
public:
  /// `domain` has the goal, the bans and the state, but no initial network. `tree` must be tidy,
  /// and have no label from `nextLabel` on.
  Window(Model domain, const RunTree &tree, Remainder::Resumption openTasks, uint32_t nextLabel);
  Window(const Window &) = delete;

  Model model;
  /// A lacking task has a method that never applies. A cancelled one is left out.
  Plan plan;
  /// A task under way has subtasks that might be taken for each other. Under another reading than
  /// the tree's, a method that fails here may be past.
  bool hasOtherReadings = false;
  /// By node of the remainder's tree.
  std::vector<RunNodeId> ids;
  std::optional<RemainderProblem> problem;

  /// Keeps equal initial tasks of `plan` from being taken for each other, as a record does.
  void pinInitialTasks();
  /// Gives a repair of `plan` its final labels, and returns the next free one. A helper gets the
  /// label of the task that it stands for.
  uint32_t relabel(Plan &repair, ArrayRef<Revision> revisions) const;

private:
  Remainder::Resumption resumptionOf(const Method &method, ArrayRef<uint32_t> openSlots);

  /// The tasks under way with only their open children, and the unexecuted subtrees.
  Plan openTree;
  uint32_t nextLabel;
};

} // namespace hddl
