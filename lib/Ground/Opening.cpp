// Follows the exact state for as long as only one action can run.
#include "Ground/GroundGraph.h"

namespace hddl {

Opening findOpening(const GroundGraph &graph, const Adjacency &readers) {
  size_t literals = 2 * graph.facts.size();
  Opening opening{llvm::BitVector(graph.operators.size()), llvm::BitVector(literals),
                  llvm::BitVector(literals)};
  std::vector<uint32_t> missing(graph.operators.size());
  // When one action is enabled, the sum of the enabled actions' ids names it.
  uint64_t enabled = 0, sumOfIds = 0;
  for (auto [id, action] : llvm::enumerate(graph.operators)) {
    missing[id] = action.guard.literals.size;
    if (!action.method && missing[id] == 0) {
      ++enabled;
      sumOfIds += id;
    }
  }
  auto establish = [&](uint32_t literal) {
    if (opening.atEnd.test(literal))
      return;
    if (opening.atEnd.test(literal ^ 1)) {
      for (uint32_t id : readers[literal ^ 1]) {
        if (missing[id]++ == 0) {
          --enabled;
          sumOfIds -= id;
        }
      }
    }
    for (uint32_t id : readers[literal]) {
      if (--missing[id] == 0) {
        ++enabled;
        sumOfIds += id;
      }
    }
    opening.atEnd.reset(literal ^ 1).set(literal);
    opening.onTheWay.set(literal);
  };
  for (FactId fact : graph.facts.ids())
    establish(GroundGraph::literalOf(fact, graph.isInitial.test(fact.index)));

  auto isConditional = [](const GroundGraph::Change &change) {
    return change.when.literals.size != 0 || change.when.rest != None;
  };
  while (enabled == 1 && !opening.actions.test(sumOfIds)) {
    ArrayRef<GroundGraph::Change> changes = graph.changesOf(graph.operators[sumOfIds]);
    if (llvm::any_of(changes, isConditional))
      break;
    opening.actions.set(sumOfIds);
    for (bool adds : {false, true})
      for (const GroundGraph::Change &change : changes)
        for (uint32_t literal : graph[change.literals])
          if ((literal % 2 == 0) == adds)
            establish(literal);
  }
  return opening;
}

} // namespace hddl
