// Collects the predicates of effects.
#include "Analysis/Fluents.h"

namespace hddl {

void PredicateSet::insertChangedBy(ArrayRef<Effect> effects) {
  for (const Effect &effect : effects)
    for (const Literal &literal : effect.literals)
      insert(literal.predicate);
}

PredicateSet disturbedPredicates(const Model &model, const Execution *execution) {
  PredicateSet result(model);
  if (!execution)
    return result;
  for (const Disturbance &disturbance : execution->disturbances)
    result.insertChangedBy(disturbance.effects);
  if (!execution->observed)
    return result;

  // An observation may contradict any effect, and any initial fact.
  for (const Task &task : model.tasks)
    result.insertChangedBy(task.effects);
  auto insertMissing = [&](const FactTable &from, const FactTable &in) {
    for (FactId fact : from.ids())
      if (!in.find(from.head(fact), from.args(fact)))
        result.insert(from.head(fact));
  };
  insertMissing(model.init, *execution->observed);
  insertMissing(*execution->observed, model.init);
  return result;
}

PredicateSet fluentPredicates(const Model &model, const Execution *execution) {
  PredicateSet result = disturbedPredicates(model, execution);
  for (const Task &task : model.tasks)
    result.insertChangedBy(task.effects);
  return result;
}

} // namespace hddl
