// Estimates the remaining effort of an item, on a ground model.
#pragma once

#include "Search/Chart/Chart.h"
#include "Search/Heuristics/RelaxedGraph.h"
#include "Support/Adjacency.h"

namespace hddl {

/// The additive heuristic on the relaxed graph. One sweep prices every fact and task of a state.
class RelaxedCosts {
public:
  RelaxedCosts(Workspace &workspace, const Hierarchy &hierarchy);

  double estimate(const Search &search, const SearchItem &item);

private:
  using Operator = RelaxedGraph::Operator;
  struct Progress {
    uint32_t missing;
    uint32_t cost;
  };

  uint32_t nodeOf(TaskId task) const { return graph.nodeOf(task); }
  void markStages(const Hierarchy &hierarchy);
  void sweep(uint32_t stage);
  void reach(uint32_t node, uint32_t cost, uint32_t supporter);
  void markHelpful(std::vector<uint32_t> pending);

  const Model &model;
  World &world;
  std::vector<FactId> facts; ///< By predicate.
  RelaxedGraph graph;
  const std::vector<Operator> &operators;
  const std::vector<uint32_t> &goal;
  /// By operator: one more than the last initial task that it can be part of.
  std::vector<uint32_t> lastStages;
  Adjacency users;
  std::vector<uint32_t> unconditional;
  std::vector<Progress> initialProgress;
  std::vector<uint32_t> open; ///< The goal and the remaining tasks of the item at hand.

  StateId sweptState;
  uint32_t sweptStage = None;
  std::vector<uint32_t> costs;      ///< By node.
  std::vector<uint32_t> supporters; ///< The cheapest operator for each node.
  /// The nodes of a relaxed plan, and the tasks that can begin with one of its applicable actions.
  llvm::BitVector isPlanned, isHelpful;
  std::vector<Progress> progress;
  std::vector<std::vector<uint32_t>> buckets;
  std::vector<std::pair<uint32_t, uint32_t>> heap; ///< For costs beyond the buckets.
};

} // namespace hddl
