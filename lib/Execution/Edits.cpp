// Bans become preconditions, and quantifiers get a guard against objects that are still to come.
#include "Execution/Edits.h"

#include "IR/TypeIndex.h"

namespace hddl {
namespace {

using Kind = Formula::Kind;

/// Keeps variables from ranging over objects for which `absent` holds.
class AbsenceGuard {
public:
  AbsenceGuard(const Model &model, PredicateId absent, ArrayRef<ObjectId> newObjects)
      : absent(absent), hasNewObjects(model.types.size()) {
    TypeIndex types(model);
    for (TypeId type : model.types.ids())
      hasNewObjects[type.index] =
          llvm::any_of(newObjects, [&](ObjectId object) { return types.has(object, type); });
  }

  void guard(const Schema &scope, Formula &formula) const {
    formula.walk([&](Formula &part) {
      Formula present = part.isQuantifier() ? presence(scope, part.terms) : Formula();
      if (present.isTrue())
        return;
      Formula &body = part.parts.front();
      if (part.kind == Kind::Exists)
        body.conjoin(std::move(present));
      else
        body = Formula::of(Kind::Imply, {std::move(present), std::move(body)});
    });
  }

  void guard(const Schema &scope, std::vector<Effect> &effects) const {
    for (Effect &effect : effects) {
      guard(scope, effect.when);
      if (Formula present = presence(scope, effect.forall); !present.isTrue())
        effect.when.conjoin(std::move(present));
    }
  }

  /// The parameters that neither the task nor a subtask fixes are existential.
  void guard(Method &method) const {
    guard(method, method.precondition);
    guard(method, method.constraints);
    Terms open = method.parameterTerms();
    llvm::erase_if(open, [&](Term parameter) {
      return llvm::is_contained(method.head.args, parameter) ||
             llvm::any_of(method.subtasks, [&](const TaskCall &subtask) {
               return llvm::is_contained(subtask.args, parameter);
             });
    });
    if (Formula present = presence(method, open); !present.isTrue())
      (method.head.task ? method.precondition : method.constraints).conjoin(std::move(present));
  }

private:
  Formula presence(const Schema &scope, ArrayRef<Term> variables) const {
    Formula result;
    for (Term variable : variables)
      if (hasNewObjects[scope.variables[variable.variable()].type.index])
        result.conjoin(Formula::of(Literal{absent, false, {variable}}));
    return result;
  }

  PredicateId absent;
  std::vector<bool> hasNewObjects; ///< By type.
};

void hideNewObjects(Model &model, Execution &execution) {
  std::vector<ObjectId> newObjects;
  for (const Event &event : execution.events)
    llvm::append_range(newObjects, event.objects);
  if (newObjects.empty())
    return;
  Schema declaration{model.predicates.freshName("still-to-come"), {}, {}, 1};
  declaration.variables.push_back({"?x", ObjectType, {}});
  PredicateId absent = model.predicates.add(std::move(declaration));
  for (ObjectId object : newObjects)
    model.init.intern(absent, object);

  AbsenceGuard guard(model, absent, newObjects);
  for (Task &task : model.tasks) {
    guard.guard(task, task.precondition);
    guard.guard(task, task.effects);
  }
  model.forEachNetwork([&](Method &method) { guard.guard(method); });
  for (Event &event : execution.events) {
    std::vector<Effect> &lowered = event.lowered.emplace(event.effects);
    guard.guard(event, lowered);
    for (ObjectId object : event.objects)
      lowered.push_back({{}, {}, {{absent, false, {object}}}, {}});
  }
}

/// That `ban` matches, in the variables of its action, to which it adds those of its quantifiers.
Formula matchOf(const Event &ban, Task &action) {
  Formula match;
  Terms renamed;
  for (auto [index, arg] : llvm::enumerate(ban.call.args))
    if (arg.isVariable() && arg.variable().index == renamed.size())
      renamed.push_back(VariableId(index));
    else
      match.conjoin(Formula::of(Literal{{}, true, {VariableId(index), arg.substitute(renamed)}}));
  for (const Variable &quantified : llvm::drop_begin(ban.variables, ban.arity))
    renamed.push_back(action.variables.add(quantified));
  Formula condition = ban.condition;
  condition.walk([&](Formula &part) { part.terms = substitute(part.terms, renamed); });
  match.conjoin(std::move(condition));
  return match;
}

} // namespace

void compileBans(Model &model, const Bans &bans, PredicateId banSwitch) {
  for (const Event &ban : bans.all) {
    Task &action = model.tasks[ban.call.task];
    Formula match = matchOf(ban, action);
    if (banSwitch)
      match.conjoin(Formula::of(Literal{banSwitch, true, {}}));
    action.precondition.conjoin(Formula::negation(std::move(match)));
  }
}

Goal goalOf(const Event &event) {
  return {{{}, event.condition.range, event.variables, 0}, event.condition};
}

void applyEdits(Model &model, Execution &execution) {
  if (!execution.editsProblem())
    return;
  for (const Event &event : execution.events)
    if (event.kind == Event::Kind::NewGoal)
      model.goal = goalOf(event);
  if (execution.initialTasks)
    model.network = execution.initialTasks->latestNetwork(model.network);
  hideNewObjects(model, execution);
  if (Bans bans = execution.bans(); !bans.all.empty()) {
    execution.banSwitch =
        model.predicates.add({model.predicates.freshName("bans-apply"), {}, {}, 0});
    compileBans(model, bans, execution.banSwitch);
  }
  model.promoteConstants();
}

} // namespace hddl
