// The engine for tasks that interleave: best-first progression with duplicate detection.
//
// A node is a state and the network of tasks that remain. A step takes a task that nothing is
// ordered before: an action runs, and a compound task gives way to the subtasks of a method that
// applies now.
//
// Most orders of such steps differ only in when tasks are decomposed. So after a decomposition the
// search keeps its focus on the new subtasks until an action has run. That loses nothing, unless
// the method's precondition holds now and not later: for such a method there is a second step, an
// early decomposition, which leaves the focus free and is tried last.
//
// Only finitely many nodes come before any other in the queue, so a plan is found if there is one.
// An empty queue is a proof. But recursion can make networks grow without end, and then it may
// never come.
#pragma once

#include "Search/Engine.h"
#include "Search/Progression/Instances.h"
#include "Search/Progression/Networks.h"
#include "Support/Arena.h"

namespace hddl {

/// How far a node is from a solution, for a search that takes any.
class NetworkEstimator {
public:
  virtual ~NetworkEstimator() = default;
  /// Later estimates are for this node and its successors.
  virtual void enter(StateId state, ArrayRef<TaskId> tasks) = 0;
  /// At least the number of tasks. Infinite only if there is no solution.
  virtual double estimate(ArrayRef<TaskId> tasks) = 0;
};

struct ProgressionOptions {
  /// Solutions come in order of cost. Otherwise the search is greedy.
  bool isCheapestFirst = false;
  /// For a greedy search. Without one, it goes by the least size of the tasks' trees.
  NetworkEstimator *estimator = nullptr;

  /// Replaces the cost of each action, which is otherwise 1. It is called once the action has run,
  /// and may set tokens in the new state.
  std::function<double(TaskId, const Writes &)> actionCost;
  /// What each task costs at least, but for `discount`.
  IdVector<TaskId, double> leastCosts;
  /// By how much all actions of a solution together may undercut their least costs.
  double discount = 0;
  /// Forbids an action in the current state.
  std::function<bool(TaskId, ArrayRef<ObjectId>)> veto;
};

class Progression {
public:
  /// Searches from the initial state and network.
  Progression(Interpreter &interpreter, const Hierarchy &hierarchy, ProgressionOptions options);

  /// Goes on until the next solution, or until the world's work count passes `workLimit`. Nodes
  /// that must cost `costBound` or more are dropped for good.
  SearchProgress run(uint64_t workLimit, double costBound = NoCostBound);

  // Of the latest solution. The plan has no labels.
  StateId solutionState() const { return nodes[found].state; }
  double solutionCost() const { return nodes[found].cost; }
  Plan extractPlan() const;

  /// When cheapest first: no solution still to come costs less.
  double lowerBound() const { return reachedCost; }

private:
  using NodeId = Id<struct ProgressionNodeTag>;

  /// A range of the tasks that come first in a network. Empty for all of them.
  struct Focus {
    uint32_t first = 0;
    uint32_t count = 0;
  };
  struct Node {
    StateId state;
    NetworkId network;
    Focus focus;
    /// The step that led here: on which of the parent's first tasks, and by which method, if that
    /// is compound. The method's subtasks start at `subtasks` in `subtaskPool`.
    NodeId parent;
    uint32_t choice = 0;
    MethodId method;
    uint32_t subtasks = 0;
    bool isSuperseded = false; ///< By a cheaper way to the same node.
    double cost = 0;
    double discountLeft = 0;
  };
  /// A method may have very many instances, so a node is expanded in rounds.
  struct Entry {
    double priority;
    uint32_t tieBreak;
    NodeId node;
    uint32_t round;

    bool operator<(const Entry &other) const;
  };

  SearchProgress takeNodes(uint64_t workLimit);
  double leastCostThrough(const Node &node) const;
  ArrayRef<TaskId> tasksOf(const Node &node);
  double priorityOf(const Node &node);
  void enqueue(NodeId id, double priority, uint32_t round);
  void add(const Node &node, ArrayRef<GroundTaskId> subtasks = {});
  /// These three return whether a further round is needed.
  bool expandRoot(uint32_t round);
  bool expand(NodeId id, uint32_t round);
  bool decompose(NodeId id, uint32_t choice, uint32_t round);
  bool runAction(NodeId id, uint32_t choice);

  Interpreter &interpreter;
  const Model &model;
  World &world;
  const Hierarchy &hierarchy;
  const ProgressionOptions options;
  /// What `networks` adds up for each task: its least cost, or the least size of its tree.
  const IdVector<TaskId, double> weights;
  Instances instances;
  Networks networks;

  /// The first node stands before the initial network, whose instances are its successors.
  Arena<NodeId, Node> nodes;
  HashIndex index;
  std::vector<NodeId> indexed; ///< The cheapest way to each node that `index` has.
  std::vector<GroundTaskId> subtaskPool;
  std::vector<Entry> queue;
  double costBound = NoCostBound;
  double reachedCost = 0;
  NodeId found;
  bool hasSkipped = false; ///< A node, because of an overflow.

  // Scratch space.
  std::vector<Networks::First> firsts;
  std::vector<Networks::Leaf> leaves;
  std::vector<TaskId> schemas;
};

} // namespace hddl
