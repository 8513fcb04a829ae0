// A condition that no action changes can be checked at any time, so it moves along with its
// variables. Any other stays, and binds its variables at the start.
#include "Passes/BindLate.h"

#include "Analysis/Fluents.h"
#include "Pass/Editing.h"
#include "State/Interpreter.h"

namespace hddl {

static bool isWithin(ArrayRef<VariableId> variables, ArrayRef<VariableId> all) {
  return llvm::all_of(variables, [&](VariableId each) { return llvm::is_contained(all, each); });
}

static VariableList variablesOf(const Formula &formula) {
  VariableList variables;
  formula.collectFreeVariables(variables);
  return variables;
}

static void cut(Editor editor, const SymbolSet &fluents, MethodId id) {
  Method method = editor.model.methods[id];
  Formula condition = method.precondition;
  condition.conjoin(method.constraints);
  VariableList bound;
  collectVariables(method.head.args, bound);
  condition.forEachConjunct([&](const Formula &part) {
    if (fluents.occursIn(part))
      part.collectFreeVariables(bound);
  });
  size_t kept = 0;
  for (; kept < method.subtasks.size(); ++kept) {
    VariableList wider = bound;
    collectVariables(method.subtasks[kept].args, wider);
    if (kept != 0 && wider.size() != bound.size())
      break;
    bound = std::move(wider);
  }
  if (kept == method.subtasks.size())
    return;

  Formula early, late;
  condition.forEachConjunct([&](const Formula &part) {
    (isWithin(variablesOf(part), bound) ? early : late).conjoin(part);
  });
  std::vector<TaskCall> rest(method.subtasks.begin() + kept, method.subtasks.end());
  VariableList passed = variablesOf(late);
  for (const TaskCall &subtask : rest)
    collectVariables(subtask.args, passed);
  // That the rest has instances is still checked here, or a recursion could go on in vain.
  VariableList hidden = variablesOf(late);
  llvm::erase_if(hidden, [&](VariableId each) { return llvm::is_contained(bound, each); });
  if (!hidden.empty())
    early.conjoin(Quantifier{false, termsOf(hidden), late});
  llvm::erase_if(passed, [&](VariableId each) { return !llvm::is_contained(bound, each); });
  std::string name = "rest" + std::to_string(editor.model.tasks.size());
  TaskCall call = editor.addHelperTask(name, method, passed);
  editor.addHelperMethod(name, method, call, std::move(late), std::move(rest));

  method.subtasks.resize(kept);
  method.subtasks.push_back(call);
  method.precondition = std::move(early);
  method.constraints = {};
  setParameters(method, bound);
  editor.model.methods[id] = std::move(method);
}

void bindLate(Model &model, PlanMap &map) {
  TypeIndex types(model);
  SymbolSet fluents = fluentPredicates(model);
  // The helpers come last, and are cut in their turn.
  for (MethodId id(0); id.index < model.methods.size(); ++id.index)
    if (const Method &method = model.methods[id];
        method.isTotallyOrdered && method.arity != 0 && hasInstances(method, types))
      cut({model, map}, fluents, id);
}

} // namespace hddl
