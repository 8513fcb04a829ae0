// Each of the three analyses is a linear propagation with counters.
#include "Ground/GroundGraph.h"

#include "Pass/Editing.h"
#include "Pass/NormalForm.h"

namespace hddl {

Formula GroundGraph::remainder(const Guard &guard) const {
  if (guard.rest == None)
    return {};
  return normalized(formulas[guard.rest], true, [&](const Formula &leaf) -> std::optional<bool> {
    FactId fact(leaf.as<Atom>()->predicate.index);
    bool mayHold = isReachable.test(literalOf(fact, true));
    return mayHold && isReachable.test(literalOf(fact, false)) ? std::nullopt
                                                               : std::optional(mayHold);
  });
}

namespace {

using Operator = GroundGraph::Operator;

class Pruner {
public:
  explicit Pruner(GroundGraph &graph)
      : graph(graph), operators(graph.operators),
        readers(2 * graph.facts.size(), operators.size(),
                [&](uint32_t id) {
                  return operators[id].method ? ArrayRef<uint32_t>()
                                              : graph[operators[id].guard.literals];
                }),
        callers(graph.tasks.size(), operators.size(), [&](uint32_t id) { return subtasksOf(id); }),
        ways(graph.tasks.size(), operators.size(),
             [&](uint32_t id) {
               return ArrayRef(&operators[id].task.index, operators[id].task ? 1 : 0);
             }),
        missing(operators.size()), opening(findOpening(graph, readers)) {}

  void run() {
    graph.isAlive.resize(operators.size(), true);
    for (size_t before = None; before != graph.isAlive.count();) {
      before = graph.isAlive.count();
      reachFacts();
      keepRefinable();
      keepReachable();
    }
  }

private:
  ArrayRef<uint32_t> subtasksOf(uint32_t id) const {
    return operators[id].method ? graph[operators[id].parts] : ArrayRef<uint32_t>();
  }

  bool mayHold(const GroundGraph::Guard &guard) const {
    return llvm::all_of(graph[guard.literals],
                        [&](uint32_t literal) { return graph.isReachable.test(literal); }) &&
           (guard.rest == None || !graph.remainder(guard).isFalse());
  }

  /// Conditions of effects are judged by the previous round, which errs towards reachable.
  void reachFacts() {
    llvm::BitVector reached(2 * graph.facts.size());
    std::vector<uint32_t> pending;
    auto reach = [&](uint32_t literal) {
      if (!reached.test(literal))
        pending.push_back(literal);
      reached.set(literal);
    };
    auto fire = [&](uint32_t id) {
      for (const GroundGraph::Change &change : graph.changesOf(operators[id]))
        if (graph.isReachable.empty() || mayHold(change.when))
          llvm::for_each(graph[change.literals], reach);
    };
    llvm::for_each(opening.atEnd.set_bits(), reach);
    for (uint32_t id : graph.isAlive.set_bits())
      if (!operators[id].method && (missing[id] = operators[id].guard.literals.size) == 0)
        fire(id);
    while (!pending.empty()) {
      uint32_t literal = pending.back();
      pending.pop_back();
      for (uint32_t id : readers[literal])
        if (graph.isAlive.test(id) && --missing[id] == 0)
          fire(id);
    }
    for (uint32_t id : graph.isAlive.set_bits())
      if (!operators[id].method && missing[id] != 0 && !opening.actions.test(id))
        graph.isAlive.reset(id);
    graph.isReachable = std::move(reached |= opening.onTheWay);
  }

  void keepRefinable() {
    llvm::BitVector usable(operators.size()), refinable(graph.tasks.size());
    std::vector<uint32_t> pending;
    auto accept = [&](uint32_t id) {
      GroundTaskId task = operators[id].task;
      if (!mayHold(operators[id].guard) || (!task && !mayHold(graph.goal)))
        return;
      usable.set(id);
      if (task && !refinable.test(task.index)) {
        refinable.set(task.index);
        pending.push_back(task.index);
      }
    };
    for (uint32_t id : graph.isAlive.set_bits())
      if ((missing[id] = subtasksOf(id).size()) == 0)
        accept(id);
    while (!pending.empty()) {
      uint32_t task = pending.back();
      pending.pop_back();
      for (uint32_t id : callers[task])
        if (graph.isAlive.test(id) && --missing[id] == 0)
          accept(id);
    }
    graph.isAlive = std::move(usable);
  }

  void keepReachable() {
    llvm::BitVector used(operators.size()), reached(graph.tasks.size());
    std::vector<uint32_t> pending;
    for (uint32_t id = 0; id < operators.size() && !operators[id].task; ++id)
      pending.push_back(id);
    while (!pending.empty()) {
      uint32_t id = pending.back();
      pending.pop_back();
      if (!graph.isAlive.test(id))
        continue;
      used.set(id);
      for (uint32_t task : subtasksOf(id)) {
        if (!reached.test(task))
          llvm::append_range(pending, ways[task]);
        reached.set(task);
      }
    }
    graph.isAlive = std::move(used);
  }

  GroundGraph &graph;
  const std::vector<Operator> &operators;
  Adjacency readers; ///< The actions that need each literal.
  Adjacency callers; ///< The methods that have each task as a subtask.
  Adjacency ways;    ///< The methods of each task, or its action.
  std::vector<uint32_t> missing;
  Opening opening;
};

} // namespace

void pruneGraph(GroundGraph &graph) { Pruner(graph).run(); }

} // namespace hddl
