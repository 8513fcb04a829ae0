// Three small rewrites, each over all actions.
#include "Numbers/Prepare.h"

#include "Analysis/Functions.h"
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"

namespace hddl {

using Kind = Formula::Kind;

static Formula isDefined(const Formula &expression) {
  return Formula::of(Relation::Equal, expression, expression);
}

static bool divides(const Formula &expression) {
  return expression.kind == Kind::Quotient || llvm::any_of(expression.parts, divides);
}

static PredicateSet findIdleCounters(const Model &model) {
  PredicateSet counters = findCounters(model), isBusy(model), idle(model);
  for (FunctionValueId id : model.prices.terms.ids())
    isBusy.insert(model.prices.terms.head(id));
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Update &update : effect.updates)
        if (!update.isAdditive() || divides(update.amount))
          isBusy.insert(update.target.function);
  for (FunctionId function : model.functions.ids())
    if (counters.contains(function) && !isBusy.contains(function))
      idle.insert(function);
  return idle;
}

static void dropCounters(const Model &model, Task &action, const PredicateSet &idle) {
  for (Effect &effect : action.effects) {
    Formula needed;
    llvm::erase_if(effect.updates, [&](const Update &update) {
      FunctionId function = update.target.function;
      if (!idle.contains(function) || function == model.costFunction)
        return idle.contains(function);
      if (!model.values.find(function, {}).isDefined())
        needed.conjoin(isDefined(update.target));
      update.amount.walk([&](const Formula &part) {
        if (part.function)
          needed.conjoin(isDefined(part));
      });
      return true;
    });
    action.precondition.conjoin(normalized(Formula::of(
        Kind::Forall, {Formula::of(Kind::Imply, {effect.when, needed})}, effect.forall)));
  }
}

/// Appends a copy of the updates of `effect` for each binding of its `forall`.
static void writeOut(const Schema &scope, const TypeIndex &types, Effect effect,
                     std::vector<Effect> &all) {
  if (effect.forall.empty()) {
    effect.when = normalized(effect.when);
    return all.push_back(std::move(effect));
  }
  Term variable = effect.forall.pop_back_val();
  for (ObjectId object : types.members(scope.variables[variable.variable()].type)) {
    Effect copy = effect;
    auto bind = [&](Formula &part) { std::ranges::replace(part.terms, variable, Term(object)); };
    copy.when.walk(bind);
    for (Update &update : copy.updates) {
      update.target.walk(bind);
      update.amount.walk(bind);
    }
    writeOut(scope, types, std::move(copy), all);
  }
}

void prepareNumbers(Model &model) {
  TypeIndex types(model);
  PredicateSet idle = findIdleCounters(model);
  for (Task &task : model.tasks) {
    dropCounters(model, task, idle);
    std::vector<Effect> numeric;
    for (Effect &effect : task.effects)
      if (!effect.updates.empty())
        writeOut(task, types,
                 {effect.forall, effect.when, {}, {}, std::exchange(effect.updates, {})}, numeric);
    llvm::erase_if(task.effects, std::mem_fn(&Effect::isEmpty));
    llvm::append_range(task.effects, numeric);
  }

  PredicateSet fluents = fluentPredicates(model);
  auto fold = [&](Formula &part) {
    if (!part.function || fluents.contains(part.function) ||
        llvm::any_of(part.terms, std::mem_fn(&Term::isVariable)))
      return;
    if (Number value = model.values.find(part.function, valuesIn(part.terms, nullptr));
        value.isDefined())
      part = Formula::of(value);
  };
  forEachCondition(model, [&](Schema &, Formula &condition) { condition.walk(fold); });
  for (Task &task : model.tasks)
    for (Effect &effect : task.effects)
      for (Update &update : effect.updates)
        update.amount.walk(fold);
}

} // namespace hddl
