// The tree of a plan that is being executed, in a form that can change without touching its past.
//
// A `Plan` is an array, and every use of it takes time in its whole length. Here nodes are linked,
// and each task that has begun lists its children that are still open. Following only those lists
// visits the part that a repair of kind 3 or 4 may change, however much lies behind it.
#pragma once

#include "Tree/Readings.h"
#include "IR/InitialTasks.h"

namespace hddl {

using RunNodeId = Id<struct RunNodeTag>;

struct RunNode {
  GroundTaskId task;
  MethodId method; ///< None for an action.
  uint32_t label = None;
  uint32_t restart = None;
  uint32_t position = None; ///< Of an action.
  /// The subtask of its parent's method that it stands for. For an initial task, its place.
  uint32_t slot = 0;
  RunNodeId parent;
  /// As in `Progress`.
  bool hasBegun = false;
  /// An executed action lies beneath it, so what precedes it is past.
  bool hasRun = false;
  SmallVector<RunNodeId, 2> children; ///< As listed.
  /// The children that are unexecuted or under way, and the latest action; in order of `slot`.
  SmallVector<RunNodeId, 2> open;
  /// A loop that is written as recursion leaves a long chain of tasks that each have one open child
  /// only. From the top of such a chain, this leads to a task near its end.
  RunNodeId shortcut;

  bool isAction() const { return !method; }
  bool isExecutedAction() const { return isAction() && hasRun; }
};

/// A call that throws leaves the tree as it was.
class RunTree {
public:
  static constexpr RunNodeId Root{0};

  /// `plan` must fit `model`, which has had its edits applied.
  RunTree(const Model &model, const Plan &plan, uint32_t executed);

  const RunNode &operator[](RunNodeId id) const { return nodes[id]; }
  const GroundTaskTable &tasks() const { return table; }
  ArrayRef<PlanAction> executed() const { return done; }
  ArrayRef<PlanAction> remaining() const { return ArrayRef(ahead).drop_front(cursor); }
  /// The node of an initial task; none if the plan lacks it.
  RunNodeId initialTask(uint32_t place) const {
    return place < byPlace.size() ? byPlace[place] : RunNodeId();
  }
  /// Whether a task has begun, and has nothing open but the latest action. Valid when tidy.
  bool hasRunOut(RunNodeId id) const;
  /// The widest task whose last action is the executed one at `position`, if one of a few is.
  RunNodeId taskEndedBy(uint32_t position) const;

  /// The next action has run. Now and then this tidies, so that no single call has much to do.
  void advance(const Model &model, const InitialTasks &initialTasks);
  /// Brings the lists of open children up to date.
  void tidy(const Model &model, const InitialTasks &initialTasks);
  /// The places of tasks that the plan lacks, and that precede one that has run. Valid when tidy.
  ArrayRef<uint32_t> passedOver() const { return passed; }

  /// Its root has `RootMethod`. With `order`, the initial tasks are listed in that order of places.
  Plan toPlan(const std::vector<uint32_t> *order) const;

  /// A subtree of a repair, for one node of this tree or for a new initial task.
  struct Graft {
    NodeIndex from;
    RunNodeId onto;
    uint32_t place = None;
    bool restarts = false;
  };
  /// `repair` has all the actions that remain. Its labels must be final, but for those of the
  /// grafts' tops, which keep theirs. The initial tasks at `removed` go.
  void graft(const Readings &repair, ArrayRef<Graft> grafts, ArrayRef<uint32_t> removed);

private:
  RunNodeId allocate();
  /// Makes nodes for the subtree at `top`, and notes each in `ids`. The top is linked to nothing.
  void copySubtree(const Readings &tree, NodeIndex top, std::vector<RunNodeId> &ids);
  void release(RunNodeId top) noexcept;
  void closeOvertaken(const Model &model, RunNode &node);
  void closeOvertakenInitialTasks(const InitialTasks &initialTasks);
  bool isFinished(RunNodeId id) const;
  bool passesThrough(RunNodeId id) const;
  RunNodeId shorten(RunNodeId top);

  IdVector<RunNodeId, RunNode> nodes;
  RunNodeId firstFree; ///< Free nodes are linked by `parent`.
  GroundTaskTable table;
  std::vector<RunNodeId> byPlace;
  std::vector<uint32_t> passed;
  /// The executed actions, and the leaf of each unless it is abandoned or was since.
  std::vector<PlanAction> done;
  std::vector<RunNodeId> doneLeaves;
  /// The actions from `cursor` on remain.
  std::vector<PlanAction> ahead;
  std::vector<RunNodeId> aheadLeaves;
  size_t cursor = 0;
  size_t stepsUntilTidy = 0;
  bool hasBeenTidied = false;
};

} // namespace hddl
