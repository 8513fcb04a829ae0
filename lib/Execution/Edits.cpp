// Bans become preconditions, and quantifiers get a guard against objects that are still to come.
#include "Execution/Edits.h"

#include "IR/Printer.h"
#include "IR/TypeIndex.h"
#include "Support/Tuning.h"

namespace hddl {
namespace {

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
      auto *quantifier = part.as<Quantifier>();
      Formula present = quantifier ? presence(scope, quantifier->variables) : Formula();
      if (present.isTrue())
        return;
      Formula &body = *quantifier->body;
      if (quantifier->isUniversal)
        body = Formula::implication(std::move(present), std::move(body));
      else
        body.conjoin(std::move(present));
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
    if (const auto *added = event.as<NewObjects>())
      llvm::append_range(newObjects, added->objects);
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
    std::vector<Effect> &lowered = event.loweredEffects.emplace(event.effects());
    guard.guard(event, lowered);
    if (const auto *added = event.as<NewObjects>())
      for (ObjectId object : added->objects)
        lowered.push_back({{Literal{absent, false, {object}}}});
  }
}

/// That `ban` matches, in the variables of its action, to which it adds those of its quantifiers.
/// With `named`, the parameters for which it names objects go there, and are left untested.
Formula matchOf(const Event &event, Task &action, Terms *named = nullptr) {
  const Ban &ban = *event.as<Ban>();
  Formula match;
  Terms renamed;
  for (auto [index, arg] : llvm::enumerate(ban.pattern.args))
    if (arg.isVariable() && arg.variable().index == renamed.size())
      renamed.push_back(VariableId(index));
    else if (named && !arg.isVariable())
      named->push_back(VariableId(index));
    else
      match.conjoin(Formula::of(Literal{{}, true, {VariableId(index), arg.substitute(renamed)}}));
  for (const Variable &quantified : llvm::drop_begin(event.variables, event.arity))
    renamed.push_back(action.variables.add(quantified));
  Formula condition = ban.condition;
  forEachTerm(condition, [&](Term &term) { term = term.substitute(renamed); });
  match.conjoin(std::move(condition));
  return match;
}

/// Calls `visit` on each object that a ban names.
void forEachObject(Event &event, function_ref<void(Term &)> visit) {
  auto onTerm = [&](Term &term) {
    if (!term.isVariable())
      visit(term);
  };
  llvm::for_each(event.as<Ban>()->pattern.args, onTerm);
  forEachTerm(event.as<Ban>()->condition, function_ref<void(Term &)>(onTerm));
}

/// Equal for bans that differ only in their objects.
std::string shapeOf(const Model &model, Event event) {
  forEachObject(event, [](Term &term) { term = ObjectId(0); });
  return spell(model, event, event.as<Ban>()->pattern) +
         spell(model, event, event.as<Ban>()->condition);
}

/// That one of `bans` matches, which have one shape. Their objects become the facts of a new static
/// predicate, so that a check is one lookup, however many they are.
Formula matchOfAny(ArrayRef<const Event *> bans, Model &model, Execution &execution) {
  Task &action = model.tasks[bans.front()->as<Ban>()->pattern.task];
  Schema table{model.predicates.freshName("banned-" + action.name)};
  Terms columns, quantified;
  Formula match = matchOf(*bans.front(), action, &columns);
  forEachTerm(match, [&](Term &term) {
    if (!term.isVariable())
      term = quantified.emplace_back(
          action.variables.add({"?named" + std::to_string(action.variables.size()), ObjectType}));
  });
  columns.append(quantified);
  for (; table.arity < columns.size(); ++table.arity)
    table.variables.push_back({"?x" + std::to_string(table.arity), ObjectType});
  PredicateId predicate = model.predicates.add(std::move(table));
  for (const Event *event : bans) {
    Objects row;
    Event ban = *event;
    forEachObject(ban, [&](Term &term) { row.push_back(term.object()); });
    assert(row.size() == columns.size());
    model.init.intern(predicate, row);
    if (execution.observed)
      execution.observed->facts.intern(predicate, row);
  }
  match = Formula::allOf({Atom{predicate, columns}, std::move(match)});
  return quantified.empty() ? match : Quantifier{false, quantified, std::move(match)};
}

} // namespace

void compileBans(Model &model, Execution &execution) {
  assert(!execution.banSwitch && "bans are compiled once");
  Bans bans = execution.bans();
  std::map<std::string, std::vector<const Event *>> byShape;
  std::vector<std::pair<const Event *, std::vector<const Event *> *>> inOrder;
  for (const Event *event : bans.all())
    inOrder.emplace_back(event, &byShape[shapeOf(model, *event)]).second->push_back(event);
  for (auto [event, alike] : inOrder) {
    bool isListed = alike->size() <= tuning::MaxListedBans;
    if (!isListed && event != alike->front())
      continue;
    if (!execution.banSwitch)
      execution.banSwitch = model.predicates.add({model.predicates.freshName("bans-apply")});
    Task &action = model.tasks[event->as<Ban>()->pattern.task];
    Formula match = isListed ? matchOf(*event, action) : matchOfAny(*alike, model, execution);
    match.conjoin(Atom{execution.banSwitch, {}});
    action.precondition.conjoin(Formula::negation(std::move(match)));
  }
}

Goal goalOf(const Event &event) {
  const Formula &condition = event.as<NewGoal>()->condition;
  return {{{}, condition.range, event.variables, 0}, condition};
}

void applyEdits(Model &model, Execution &execution) {
  if (!execution.editsProblem())
    return;
  for (const Event &event : execution.events)
    if (event.is<NewGoal>())
      model.goal = goalOf(event);
  if (execution.initialTasks)
    model.network = execution.initialTasks->latestNetwork(model.network);
  hideNewObjects(model, execution);
  compileBans(model, execution);
  model.promoteConstants();
}

} // namespace hddl
