// A helper copies the whole variable table of its scope, so terms carry over as they are.
#include "Pass/Editing.h"

namespace hddl {

void collectVariables(ArrayRef<Term> terms, VariableList &variables) {
  for (Term term : terms)
    if (term.isVariable() && !llvm::is_contained(variables, term.variable()))
      variables.push_back(term.variable());
}

void forEachSchema(Model &model, function_ref<void(Schema &)> visit) {
  llvm::for_each(model.predicates, visit);
  llvm::for_each(model.functions, visit);
  llvm::for_each(model.tasks, visit);
  model.forEachNetwork([&](Method &method) { visit(method); });
  visit(model.goal);
}

namespace {
/// Moves `parameters` to the front of a schema's variables, and then updates terms to match.
class Renumbering {
public:
  Renumbering(Schema &schema, ArrayRef<VariableId> parameters) : renamed(schema.variables.size()) {
    IdVector<VariableId, Variable> sorted;
    for (VariableId variable : parameters)
      renamed[variable.index] = sorted.add(schema.variables[variable]);
    for (VariableId variable : schema.variables.ids())
      if (!llvm::is_contained(parameters, variable))
        renamed[variable.index] = sorted.add(schema.variables[variable]);
    schema.variables = std::move(sorted);
    schema.arity = parameters.size();
  }

  void apply(Terms &terms) const { terms = substitute(terms, renamed); }
  template <typename Part> void apply(Part &part) const {
    forEachTerm(part, [&](Term &term) { term = term.substitute(renamed); });
  }

private:
  Terms renamed;
};
} // namespace

void setParameters(Method &method, ArrayRef<VariableId> parameters) {
  Renumbering renumbering(method, parameters);
  renumbering.apply(method.head.args);
  renumbering.apply(method.precondition);
  renumbering.apply(method.constraints);
  for (TaskCall &subtask : method.subtasks)
    renumbering.apply(subtask.args);
}

void setParameters(Task &task, ArrayRef<VariableId> parameters) {
  Renumbering renumbering(task, parameters);
  renumbering.apply(task.precondition);
  for (Effect &effect : task.effects)
    renumbering.apply(effect);
}

VariableList parametersAnd(const Schema &schema, ArrayRef<VariableId> more) {
  VariableList all;
  for (unsigned index = 0; index < schema.arity; ++index)
    all.emplace_back(index);
  all.append(more.begin(), more.end());
  return all;
}

void makeCostsExplicit(Model &model) {
  if (!std::exchange(model.hasCosts, true))
    for (Task &task : model.tasks)
      if (task.isAction)
        task.effects.push_back({{Cost{1}}});
}

static Schema signature(const Twine &name, const Schema &scope, ArrayRef<VariableId> parameters) {
  Schema result{name.str(), scope.range, {}, static_cast<unsigned>(parameters.size())};
  for (VariableId parameter : parameters)
    result.variables.push_back(scope.variables[parameter]);
  return result;
}

TaskCall Editor::addHelperTask(const Twine &name, const Schema &scope,
                               ArrayRef<VariableId> parameters) {
  return {map.addTask(model, Task{signature(name, scope, parameters)}), termsOf(parameters), {}};
}

MethodId Editor::addHelperMethod(const Twine &name, const Schema &scope, TaskCall head,
                                 Formula precondition, std::vector<TaskCall> subtasks) {
  Method method{{name.str(), scope.range, scope.variables, 0},
                std::move(head),
                std::move(precondition),
                {},
                std::move(subtasks)};
  VariableList used;
  collectVariables(method.head.args, used);
  method.precondition.collectFreeVariables(used);
  for (const TaskCall &subtask : method.subtasks)
    collectVariables(subtask.args, used);
  setParameters(method, used);
  return map.addMethod(model, std::move(method));
}

TaskCall Editor::addHelperAction(const Twine &name, const Schema &scope, Effect effect) {
  VariableList used;
  forEachTerm(std::as_const(effect), [&](Term term) { collectVariables(term, used); });
  Task action{{name.str(), scope.range, scope.variables, 0}, true, {}, {std::move(effect)}};
  setParameters(action, used);
  return {map.addTask(model, std::move(action)), termsOf(used), {}};
}

Literal Editor::addPredicate(const Twine &name, const Schema &scope,
                             ArrayRef<VariableId> parameters) {
  return {model.predicates.add(signature(model.predicates.freshName(name), scope, parameters)),
          true, termsOf(parameters)};
}

void Editor::wrapRoot() {
  Method old = std::exchange(model.network, Method());
  old.name = "start";
  old.head = addHelperTask("top", old, {});
  model.network.subtasks = {old.head};
  map.addMethod(model, std::move(old));
}

} // namespace hddl
