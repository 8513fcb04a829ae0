// The tree of a plan that is being executed, in a form that can change without touching its past.
//
// A `Plan` is an array, and `Progress` takes time in its whole length. Here nodes are linked. They
// start from what `Progress` says, and each action then closes just what it overtakes or finishes.
// Following only the open children visits the part that a repair of kind 3 or 4 may change, however
// much lies behind it.
#pragma once

#include "Repair/Remainder/RemainderProblem.h"

namespace hddl {

using RunNodeId = Id<struct RunNodeTag>;

struct RunNode {
  GroundTaskId task;
  MethodId method; ///< None for an action.
  uint32_t label = None;
  uint32_t restart = None;
  uint32_t position = None; ///< Of an action.
  /// The subtask of its parent's method that it stands for. For an initial task, its number.
  uint32_t slot = 0;
  RunNodeId parent;
  /// As in `Progress`.
  bool hasBegun = false;
  /// An executed action lies beneath it, so what precedes it is closed already.
  bool hasRun = false;
  /// It is overtaken or finished. The latest action stays open, since its ancestors may restart.
  bool isClosed = false;
  uint32_t openCount = 0;             ///< Of its children.
  SmallVector<RunNodeId, 2> children; ///< As listed.
  /// The children in order of `slot`. Tidying takes out the closed ones.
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

  /// `initialTasks` must outlive it. It may be edited meanwhile.
  RunTree(const Situation &situation, const InitialTasks &initialTasks);

  const RunNode &operator[](RunNodeId id) const { return nodes[id]; }
  const GroundTaskTable &tasks() const { return table; }
  ArrayRef<PlanAction> executed() const { return done; }
  ArrayRef<PlanAction> remaining() const { return ArrayRef(ahead).drop_front(cursor); }

  /// The node of an initial task; none if the plan lacks it.
  RunNodeId initialTask(uint32_t number) const {
    return number < byNumber.size() ? byNumber[number] : RunNodeId();
  }
  /// Whether the plan has that initial task, and it is not closed.
  bool isOpen(uint32_t number) const {
    return initialTask(number) && !nodes[initialTask(number)].isClosed;
  }
  /// The initial tasks that directly precede one, and are open or lacking. It looks through the
  /// cancelled ones.
  SmallVector<uint32_t> openPredecessors(uint32_t number) const;
  /// Whether a task has nothing open but the latest action.
  bool hasRunOut(RunNodeId id) const;
  /// The widest task whose last action is the executed one at `position`, if one of a few is.
  RunNodeId taskEndedBy(uint32_t position) const;

  /// The next action has run. Now and then this tidies, so that no single call has much to do.
  void advance(const Model &model);
  /// Drops the closed children from the lists, and shortens chains.
  void tidy();

  /// Its root has `RootMethod`. With `isEdited`, it has a full record.
  Plan toPlan(bool isEdited) const;

  /// Carries out the revisions of a window, whose nodes are `ids` in this tree. The labels of
  /// `solved` must be final. The initial tasks that are cancelled go.
  void revise(const Situation &solved, ArrayRef<Revision> revisions, ArrayRef<RunNodeId> ids,
              ArrayRef<uint32_t> cancelled);

private:
  RunNodeId allocate();
  /// Makes nodes for the subtree at `top`, and notes each in `ids`. The top is linked to nothing.
  void copySubtree(const Readings &tree, NodeIndex top, std::vector<RunNodeId> &ids);
  void release(RunNodeId top) noexcept;
  void closeByOwnReading(const Situation &situation, NodeIndex index);
  void findOvertaken(const Model &model, RunNodeId id, SmallVectorImpl<RunNodeId> &overtaken);
  void close(RunNodeId id) noexcept;
  RunNodeId shorten(RunNodeId top, size_t &work);
  void sortInitialTasks() noexcept;

  const InitialTasks &initialTasks;
  IdVector<RunNodeId, RunNode> nodes;
  RunNodeId firstFree; ///< Free nodes are linked by `parent`.
  GroundTaskTable table;
  std::vector<RunNodeId> byNumber;
  /// By cancelled task: what `openPredecessors` last found. It cuts long rows of them short.
  mutable llvm::DenseMap<uint32_t, SmallVector<uint32_t, 1>> bypasses;
  llvm::DenseMap<MethodId, Neighbours> neighbours;

  /// The executed actions, and the leaf of each unless it is abandoned or was since.
  std::vector<PlanAction> done;
  std::vector<RunNodeId> doneLeaves;
  /// The actions from `cursor` on remain.
  std::vector<PlanAction> ahead;
  std::vector<RunNodeId> aheadLeaves;
  size_t cursor = 0;
  size_t stepsUntilTidy = 0;
};

} // namespace hddl
