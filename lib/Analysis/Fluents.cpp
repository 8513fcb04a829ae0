// Collects the predicates of effects.
#include "Analysis/Fluents.h"

namespace hddl {

SymbolSet disturbedPredicates(const Model &model, const Execution *execution) {
  SymbolSet result(model);
  if (!execution)
    return result;
  for (const Event &event : execution->events)
    if (const auto *unplanned = event.as<UnplannedAction>())
      result.insertChangedBy(model.tasks[unplanned->action.task].effects);
    else
      result.insertChangedBy(event.effectsToApply());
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

SymbolSet fluentPredicates(const Model &model, const Execution *execution) {
  SymbolSet result = disturbedPredicates(model, execution);
  for (const Task &task : model.tasks)
    result.insertChangedBy(task.effects);
  return result;
}

} // namespace hddl
