// The additive heuristic on the relaxed graph of a ground model.
#pragma once

#include "Analysis/Hierarchy.h"
#include "Search/Heuristics/RelaxedGraph.h"
#include "State/World.h"
#include "Support/Adjacency.h"

namespace hddl {

/// One sweep prices every literal and every task of a state.
class AdditiveCosts {
public:
  static constexpr uint32_t Unreachable = 1U << 30;

  AdditiveCosts(World &world, const Hierarchy &hierarchy);

  const RelaxedGraph graph;

  /// Prices the current state. Only what the initial tasks from `firstTask` on can reach is used.
  void sweep(uint32_t firstTask);
  /// The same, using only what `tasks` can reach.
  void sweep(ArrayRef<TaskId> tasks);
  uint32_t costOf(uint32_t node) const { return costs[node]; }

  /// After a sweep: finds a relaxed plan for the nodes in `pending`.
  void markHelpful(std::vector<uint32_t> pending);
  /// Whether the task of `node` can begin with an applicable action of that relaxed plan.
  bool isHelpful(uint32_t node) const { return helpfulNodes.test(node); }

private:
  using Operator = RelaxedGraph::Operator;
  struct Progress {
    uint32_t missing;
    uint32_t cost;
  };

  uint32_t nodeOf(TaskId task) const { return graph.nodeOf(task); }
  void markStages();
  template <typename IsUsable> void price(IsUsable isUsable);
  void reach(uint32_t node, uint32_t cost, uint32_t supporter);

  const Model &model;
  World &world;
  const Hierarchy &hierarchy;
  const std::vector<Operator> &operators;
  std::vector<FactId> facts; ///< By predicate.
  /// By operator: one more than the last initial task that it can be part of.
  std::vector<uint32_t> lastUses;
  llvm::BitVector isBelow; ///< By operator: whether the tasks at hand can reach it.
  Adjacency users;
  std::vector<uint32_t> unconditional;
  std::vector<Progress> initialProgress;

  std::vector<uint32_t> costs;      ///< By node.
  std::vector<uint32_t> supporters; ///< The cheapest operator for each node.
  llvm::BitVector isPlanned, helpfulNodes;
  std::vector<Progress> progress;
  std::vector<std::vector<uint32_t>> buckets;
  std::vector<std::pair<uint32_t, uint32_t>> heap; ///< For costs beyond the buckets.
};

} // namespace hddl
