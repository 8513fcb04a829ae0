// Collects the predicates of effects.
#include "Analysis/Fluents.h"

namespace hddl {

void PredicateSet::insertChangedBy(ArrayRef<Effect> effects) {
  for (const Effect &effect : effects) {
    for (const Literal &literal : effect.literals)
      insert(literal.predicate);
    for (const Update &update : effect.updates)
      insert(update.target.function);
  }
}

bool PredicateSet::occursIn(const Formula &formula) const {
  return contains(formula.predicate) || contains(formula.function) ||
         llvm::any_of(formula.parts, [&](const Formula &part) { return occursIn(part); });
}

PredicateSet disturbedPredicates(const Model &model, const Execution *execution) {
  PredicateSet result(model);
  if (!execution)
    return result;
  for (const Event &event : execution->events)
    result.insertChangedBy(event.kind == Event::Kind::Unplanned
                               ? ArrayRef(model.tasks[event.call.task].effects)
                               : event.changes());
  if (execution->banSwitch)
    result.insert(execution->banSwitch);
  if (!execution->observed)
    return result;

  // An observation may contradict any effect, and any initial fact.
  const Observation &observed = *execution->observed;
  for (const Task &task : model.tasks)
    result.insertChangedBy(task.effects);
  for (FunctionId function : observed.functions)
    result.insert(function);
  auto insertMissing = [&](const FactTable &from, const FactTable &in) {
    for (FactId fact : from.ids())
      if (observed.covers(from.head(fact)) && !in.find(from.head(fact), from.args(fact)))
        result.insert(from.head(fact));
  };
  insertMissing(model.init, observed.facts);
  insertMissing(observed.facts, model.init);
  return result;
}

PredicateSet fluentPredicates(const Model &model, const Execution *execution) {
  PredicateSet result = disturbedPredicates(model, execution);
  for (const Task &task : model.tasks)
    result.insertChangedBy(task.effects);
  return result;
}

} // namespace hddl
