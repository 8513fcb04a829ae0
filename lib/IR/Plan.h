// Plans with their decomposition trees.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// An index into `Plan::nodes`. It is a plain number, since subtrees are ranges of these. One past
/// the last node stands for the goal.
using NodeIndex = uint32_t;

struct PlanAction {
  GroundTaskId task;
  uint32_t label = None; ///< The id in the plan file.
  SMLoc loc;
};

struct PlanNode {
  GroundTaskId task; ///< None at the root.
  MethodId method;   ///< None for an action.
  uint32_t label = None;
  uint32_t restart = None; ///< The position at which this task began again, if it did.
  /// How many actions precede this node. A compound task has such a position only in a sequential
  /// plan; in any other, the `Timeline` finds one.
  uint32_t start = 0;
  uint32_t end = 0; ///< The index of the first node outside this subtree.
  SMLoc loc;

  static PlanNode of(GroundTaskId task, MethodId method = {}) {
    PlanNode node;
    node.task = task;
    node.method = method;
    return node;
  }
  bool isAction() const { return !method; }
};

/// What a plan for edited initial tasks knows about the children of its root, as they are listed,
/// and its tree does not show. In a file these are the lines `;; initial-tasks` and `;; past`.
struct RootRecord {
  /// The initial task that each stands for. Equal tasks would leave that open.
  std::vector<uint32_t> numbers;
  /// It preceded a task that had begun, and has been cancelled since.
  std::vector<bool> isPast;
};

/// Trees are as deep as plans are long, so a tree is an array in preorder and nothing recurses
/// over it. A subtree is a range of that array, and a repair splices ranges.
struct Plan {
  GroundTaskTable tasks;
  /// In order of execution, abandoned ones included.
  std::vector<PlanAction> actions;
  /// The root first; empty for a flat plan.
  std::vector<PlanNode> nodes;
  /// The labels that the plan's text lists as abandoned, if it has such a line.
  std::optional<std::vector<uint32_t>> listedAsAbandoned;
  /// Without one, both are inferred.
  std::optional<RootRecord> record;
  /// The labels below this have been used, if only by parts that are gone.
  uint32_t reservedLabels = 0;
  /// How many executed actions an agent has dropped from it.
  uint64_t forgotten = 0;
  SMLoc loc;

  bool isFlat() const { return nodes.empty(); }
  /// `task` of `other`, in this plan's table.
  GroundTaskId adopt(const GroundTaskTable &other, GroundTaskId task) {
    return task ? tasks.intern(other.head(task), other.args(task)) : task;
  }
  TaskCall callOf(GroundTaskId task) const { return {tasks.head(task), termsOf(tasks.args(task))}; }
  /// Whether it was made before an event that adds or cancels an initial task.
  bool isOutdated() const { return !isFlat() && nodes.front().method == OutdatedRoot; }
  bool hasRestarts() const;
  /// Whether every method that it uses is totally ordered, and the initial network too. Only then
  /// do the leaves come in the order of the actions.
  bool isSequential(const Model &model) const;
  /// The positions of the actions that are no leaves.
  std::vector<uint32_t> abandonedActions() const;
  /// The leaf of the action at `position`; one past the last node if there is none.
  NodeIndex leafAt(uint32_t position) const;
  SmallVector<uint32_t, 8> children(uint32_t node) const;
  ArrayRef<PlanNode> subtree(NodeIndex node) const {
    return ArrayRef(nodes).slice(node, nodes[node].end - node);
  }
  /// The parent of each node; `None` for the root.
  std::vector<uint32_t> parents() const;
  /// How many actions precede `node`, which may be one past the last. Unlike `start`, this does
  /// not count those that the node itself abandons.
  uint32_t positionBefore(uint32_t node) const;

  /// Sets each node's `end`, given the parent of each.
  void linkSubtrees(ArrayRef<NodeIndex> parents);
  /// Sets each node's `end` from the number of subtasks of its method.
  void linkSubtrees(const Model &model);
  /// Restarts `node`, the first unexecuted one, if actions up to `position` would else be left out.
  void skipTo(uint32_t node, uint32_t position);
  /// Derives `actions` and each `start` from a totally ordered tree. Abandoned actions come from
  /// `history`, whose tasks must be numbered as in `tasks`.
  void listActions(ArrayRef<PlanAction> history = {});
  /// Makes `actions` those of `all` that are leaves, whose `start` is their index in `all`.
  void listLeaves(ArrayRef<PlanAction> all);
  /// Derives the `start` of each compound node from those of the actions, and from the restarts.
  void deriveStarts();
  /// Numbers, from `firstLabel` on, the actions and then the tasks that have no label.
  void labelRest(uint32_t firstLabel);
  uint32_t firstUnusedLabel() const;
};

/// The range of the first word at `loc`, for pointing at a line of a plan.
SMRange wordAt(SMLoc loc);

} // namespace hddl
