// --split-parameters: the instances of a method then add up over its subtasks, and do not multiply.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include <map>

namespace hddl {
namespace {

class Splitter {
public:
  explicit Splitter(Editor editor) : editor(editor) {}

  void split(Method &method) {
    if (method.subtasks.size() < 2 || method.arity == 0)
      return;
    std::vector<unsigned> users(method.variables.size());
    VariableList fixed;
    collectVariables(method.head.args, fixed);
    method.precondition.collectFreeVariables(fixed);
    method.constraints.collectFreeVariables(fixed);
    for (VariableId variable : fixed)
      users[variable.index] = 2;
    for (const TaskCall &subtask : method.subtasks)
      for (VariableId variable : variablesOf(subtask))
        ++users[variable.index];

    for (TaskCall &subtask : method.subtasks) {
      VariableList shared = variablesOf(subtask);
      size_t all = shared.size();
      llvm::erase_if(shared, [&](VariableId each) { return users[each.index] == 1; });
      if (shared.size() != all)
        subtask = {helperFor(method, subtask, shared), termsOf(shared), subtask.range};
    }
    VariableList kept = parametersAnd(method, {});
    llvm::erase_if(kept, [&](VariableId each) { return users[each.index] == 1; });
    setParameters(method, kept);
  }

private:
  static VariableList variablesOf(const TaskCall &call) {
    VariableList variables;
    collectVariables(call.args, variables);
    return variables;
  }

  /// Calls of one shape share their helper.
  TaskId helperFor(const Method &method, const TaskCall &call, ArrayRef<VariableId> shared) {
    std::vector<uint32_t> shape = {call.task.index};
    for (Term arg : call.args) {
      if (arg.isVariable())
        shape.insert(shape.end(), {uint32_t(llvm::find(call.args, arg) - call.args.begin()),
                                   method.variables[arg.variable()].type.index,
                                   llvm::is_contained(shared, arg.variable()) ? 1U : 0U});
      else
        shape.insert(shape.end(), {None, arg.object().index});
    }
    TaskId &helper = helpers[shape];
    if (!helper) {
      std::string name = editor.model.tasks[call.task].name;
      TaskCall head = editor.addHelperTask("some-" + name, method, shared);
      editor.addHelperMethod("choose-" + name, method, head, {}, {call});
      helper = head.task;
    }
    return helper;
  }

  Editor editor;
  std::map<std::vector<uint32_t>, TaskId> helpers;
};

} // namespace

static bool splitParameters(PassContext &context) {
  Model &model = context.model;
  Splitter splitter({model, context.map});
  for (MethodId id : model.methods.ids()) {
    Method method = model.methods[id];
    splitter.split(method);
    model.methods[id] = std::move(method);
  }
  splitter.split(model.network);
  return true;
}

const Pass SplitParametersPass = {
    .name = "split-parameters",
    .summary = "Move variables that only one subtask uses into a helper task",
    .run = splitParameters};

} // namespace hddl
