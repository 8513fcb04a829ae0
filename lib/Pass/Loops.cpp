// There is one chain for each value of the keys: the other variables that the guard mentions.
#include "Pass/Loops.h"

#include "State/Interpreter.h"

namespace hddl {

static VariableList joined(std::initializer_list<ArrayRef<VariableId>> lists) {
  VariableList all;
  for (ArrayRef<VariableId> list : lists)
    all.append(list.begin(), list.end());
  return all;
}

TaskCall Loops::add(const Twine &title, const Schema &outer, ArrayRef<VariableId> variables,
                    ArrayRef<Literal> guard, const Formula &precondition,
                    std::vector<TaskCall> body, ArrayRef<VariableId> locals) {
  Model &model = editor.model;
  std::string name = model.tasks.freshName(title);
  Schema scope = outer;
  VariableList keys, successors;
  for (const Literal &atom : guard)
    collectVariables(atom.args, keys);
  VariableList free = keys;
  precondition.collectFreeVariables(free);
  for (const TaskCall &call : body)
    collectVariables(call.args, free);
  for (VariableList *list : {&keys, &free})
    llvm::erase_if(*list, [&](VariableId each) {
      return llvm::is_contained(variables, each) || llvm::is_contained(locals, each);
    });
  for (VariableId variable : variables)
    successors.push_back(scope.variables.add(
        {scope.variables[variable].name + "-next", scope.variables[variable].type, {}}));

  Literal any = editor.addPredicate(name + "-any", scope, keys);
  Literal first = editor.addPredicate(name + "-first", scope, joined({keys, variables}));
  Literal next = editor.addPredicate(name + "-next", scope, joined({keys, variables, successors}));
  Literal last = editor.addPredicate(name + "-last", scope, joined({keys, variables}));

  Condition members(scope);
  for (const Literal &atom : guard)
    members.require(atom);
  for (Term term : first.args)
    members.addOutput(term.variable());
  std::vector<Objects> rows =
      members.distinctSolutions(world, Truth::of(world.state()), bindingFor(scope).data());
  auto keyOf = [&](size_t row) { return ArrayRef(rows[row]).take_front(keys.size()); };
  for (size_t row = 0; row < rows.size(); ++row) {
    if (model.init.insert(any.predicate, keyOf(row)).second)
      model.init.intern(first.predicate, rows[row]);
    Objects link = rows[row];
    bool isLast = row + 1 == rows.size() || keyOf(row) != keyOf(row + 1);
    // The last value links to itself, since HyperTensioN misreads a relation of a single fact.
    llvm::append_range(link, ArrayRef(rows[isLast ? row : row + 1]).drop_front(keys.size()));
    model.init.intern(next.predicate, link);
    if (isLast)
      model.init.intern(last.predicate, rows[row]);
  }

  TaskCall whole = editor.addHelperTask(name, scope, free);
  TaskCall iteration = editor.addHelperTask(name + "-from", scope, joined({free, variables}));
  editor.addHelperMethod(name + "-none", scope, whole, Formula::of(any.negated()), {});
  editor.addHelperMethod(name + "-begin", scope, whole, Formula::of(first), {iteration});
  // Stepping on is a task of its own: HyperTensioN's cycle check would cut a direct recursion
  // short.
  TaskCall onward = editor.addHelperTask(name + "-after", scope, joined({free, variables}));
  body.push_back(onward);
  editor.addHelperMethod(name + "-turn", scope, iteration, precondition, std::move(body));
  editor.addHelperMethod(name + "-end", scope, onward, Formula::of(last), {});
  editor.addHelperMethod(name + "-step", scope, onward,
                         Formula::allOf({Formula::of(next), Formula::of(last.negated())}),
                         {{iteration.task, termsOf(joined({free, successors})), {}}});
  return whole;
}

bool Loops::readsState(const Formula &formula) const { return fluents.occursIn(formula); }

} // namespace hddl
