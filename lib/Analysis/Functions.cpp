// Both go by function, whatever the arguments.
#include "Analysis/Functions.h"

namespace hddl {

SymbolSet findCounters(const Model &model, const Execution *execution) {
  SymbolSet isRead(model), counters(model);
  if (!model.hasNumbers)
    return counters;
  auto readBy = [&](ArrayRef<Effect> effects) {
    for (const Effect &effect : effects) {
      isRead.insertReadBy(effect);
      // Whether a scaling agrees with another update depends on the value.
      for (const Update &update : effect.all<Update>())
        if (update.op == Update::Op::ScaleUp || update.op == Update::Op::ScaleDown)
          isRead.insert(update.target.function);
    }
  };
  model.forEachCondition([&](const Formula &condition) { isRead.insertReadBy(condition); });
  for (const Task &task : model.tasks)
    readBy(task.effects);
  for (const Event &event : execution ? ArrayRef(execution->events) : ArrayRef<Event>())
    readBy(event.effects());
  for (FunctionId function : model.functions.ids())
    if (!isRead.contains(function))
      counters.insert(function);
  return counters;
}

/// `mayBeNegative` has the functions that can have such a value.
static bool isNeverNegative(const Expression &expression, const SymbolSet &mayBeNegative) {
  return expression.match(
      [](Number number) { return !number.isNegative(); },
      [&](const FunctionTerm &term) { return !mayBeNegative.contains(term.function); },
      [](TotalTime) { return true; },
      [&](const Arithmetic &arithmetic) {
        return arithmetic.op != Arithmetic::Op::Subtract &&
               llvm::all_of(arithmetic.operands, [&](const Expression &operand) {
                 return isNeverNegative(operand, mayBeNegative);
               });
      });
}

Trends::Trends(const Model &model, const Valuation &values) : mayRise(model), mayFall(model) {
  SymbolSet mayBeNegative = fluentPredicates(model);
  for (FunctionValueId id : values.terms.ids())
    if (values.numbers[id].isNegative())
      mayBeNegative.insert(values.terms.head(id));
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Update &update : effect.all<Update>()) {
        bool goesOneWay = update.isAdditive() && isNeverNegative(*update.amount, mayBeNegative);
        if (!goesOneWay || update.op == Update::Op::Increase)
          mayRise.insert(update.target.function);
        if (!goesOneWay || update.op == Update::Op::Decrease)
          mayFall.insert(update.target.function);
      }
}

} // namespace hddl
