// Three small rewrites, each over all actions.
#include "Numbers/Prepare.h"

#include "Analysis/Functions.h"
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"

namespace hddl {

static Formula isDefined(const FunctionTerm &term) {
  return Formula::comparison(Relation::Equal, term, term);
}

static bool divides(const Expression &expression) {
  const auto *arithmetic = expression.as<Arithmetic>();
  return arithmetic &&
         (arithmetic->op == Arithmetic::Op::Divide || llvm::any_of(arithmetic->operands, divides));
}

static SymbolSet findIdleCounters(const Model &model) {
  SymbolSet counters = findCounters(model), isBusy(model), idle(model);
  for (FunctionValueId id : model.prices.terms.ids())
    isBusy.insert(model.prices.terms.head(id));
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Update &update : effect.all<Update>())
        if (!update.isAdditive() || divides(*update.amount))
          isBusy.insert(update.target.function);
  for (FunctionId function : model.functions.ids())
    if (counters.contains(function) && !isBusy.contains(function))
      idle.insert(function);
  return idle;
}

static void dropCounters(const Model &model, Task &action, const SymbolSet &idle) {
  for (Effect &effect : action.effects) {
    Formula needed;
    llvm::erase_if(effect.changes, [&](const Change &change) {
      const auto *update = change.as<Update>();
      if (!update || !idle.contains(update->target.function))
        return false;
      if (update->target.function == model.costFunction)
        return true;
      if (!model.values.find(update->target.function, {}).isDefined())
        needed.conjoin(isDefined(update->target));
      update->amount->forEachFunctionTerm(
          [&](const FunctionTerm &term) { needed.conjoin(isDefined(term)); });
      return true;
    });
    action.precondition.conjoin(
        normalized(Quantifier{true, effect.forall, Formula::implication(effect.when, needed)}));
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
    forEachTerm(copy, [&](Term &term) { term = term == variable ? object : term; });
    writeOut(scope, types, std::move(copy), all);
  }
}

void prepareNumbers(Model &model) {
  TypeIndex types(model);
  SymbolSet idle = findIdleCounters(model);
  for (Task &task : model.tasks) {
    dropCounters(model, task, idle);
    std::vector<Effect> numeric;
    for (Effect &effect : task.effects)
      if (auto updates = effect.all<Update>(); !updates.empty()) {
        writeOut(task, types, {{updates.begin(), updates.end()}, effect.forall, effect.when},
                 numeric);
        effect.drop<Update>();
      }
    llvm::erase_if(task.effects, std::mem_fn(&Effect::isEmpty));
    llvm::append_range(task.effects, numeric);
  }

  SymbolSet fluents = fluentPredicates(model);
  auto fold = [&](Expression &part) {
    const auto *term = part.as<FunctionTerm>();
    if (term && !fluents.contains(term->function) &&
        llvm::none_of(term->args, std::mem_fn(&Term::isVariable)) &&
        model.values.find(*term).isDefined())
      part = model.values.find(*term);
  };
  model.forEachCondition([&](Schema &, Formula &condition) {
    condition.walk([&](Formula &part) {
      if (auto *comparison = part.as<Comparison>()) {
        comparison->left->walk(fold);
        comparison->right->walk(fold);
      }
    });
  });
  for (Task &task : model.tasks)
    for (Effect &effect : task.effects)
      for (Change &change : effect.changes)
        if (auto *update = change.as<Update>())
          update->amount->walk(fold);
}

} // namespace hddl
