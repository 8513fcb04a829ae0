// Both go by function, whatever the arguments.
#include "Analysis/Functions.h"

namespace hddl {

PredicateSet findCounters(const Model &model, const Execution *execution) {
  PredicateSet isRead(model), counters(model);
  if (!model.hasNumbers)
    return counters;
  auto read = [&](const Formula &formula) {
    formula.walk([&](const Formula &part) {
      if (part.function)
        isRead.insert(part.function);
    });
  };
  auto readBy = [&](ArrayRef<Effect> effects) {
    for (const Effect &effect : effects) {
      read(effect.when);
      for (const Cost &cost : effect.costs)
        read(Formula::of(cost.function, {}));
      for (const Update &update : effect.updates) {
        read(update.amount);
        // Whether a scaling agrees with another update depends on the value.
        if (update.op == Update::Op::ScaleUp || update.op == Update::Op::ScaleDown)
          read(update.target);
      }
    }
  };
  for (const Task &task : model.tasks) {
    read(task.precondition);
    readBy(task.effects);
  }
  model.forEachNetwork([&](const Method &method) {
    read(method.precondition);
    read(method.constraints);
  });
  read(model.goal.condition);
  for (const Event &event : execution ? ArrayRef(execution->events) : ArrayRef<Event>())
    readBy(event.effects);
  for (FunctionId function : model.functions.ids())
    if (!isRead.contains(function))
      counters.insert(function);
  return counters;
}

/// `mayBeNegative` has the functions that can have such a value.
static bool isNeverNegative(const Formula &expression, const PredicateSet &mayBeNegative) {
  if (expression.kind == Formula::Kind::Constant)
    return !expression.number.isNegative();
  return expression.kind != Formula::Kind::Difference &&
         !mayBeNegative.contains(expression.function) &&
         llvm::all_of(expression.parts,
                      [&](const Formula &part) { return isNeverNegative(part, mayBeNegative); });
}

Trends::Trends(const Model &model, const Valuation &values) : mayRise(model), mayFall(model) {
  PredicateSet mayBeNegative = fluentPredicates(model);
  for (FunctionValueId id : values.terms.ids())
    if (values.numbers[id].isNegative())
      mayBeNegative.insert(values.terms.head(id));
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Update &update : effect.updates) {
        bool goesOneWay = update.isAdditive() && isNeverNegative(update.amount, mayBeNegative);
        if (!goesOneWay || update.op == Update::Op::Increase)
          mayRise.insert(update.target.function);
        if (!goesOneWay || update.op == Update::Op::Decrease)
          mayFall.insert(update.target.function);
      }
}

} // namespace hddl
