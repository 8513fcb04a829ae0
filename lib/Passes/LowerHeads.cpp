// --lower-heads: a constant or repeated variable in a method's task becomes an equality.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

namespace hddl {

static bool lowerHeads(PassContext &context) {
  Model &model = context.model;
  if (model.network.arity != 0 || !model.network.constraints.isTrue() ||
      model.network.subtasks.empty())
    if (model.hasProblem)
      Editor{model, context.map}.wrapRoot();
  for (Method &method : model.methods) {
    VariableList added;
    for (auto [index, arg] : llvm::enumerate(method.head.args)) {
      if (arg.isVariable() && llvm::find(method.head.args, arg) == &arg)
        continue;
      added.push_back(method.variables.add(model.tasks[method.head.task].parameters()[index]));
      method.precondition.conjoin(Formula::of(Literal{{}, true, {added.back(), arg}}));
      arg = added.back();
    }
    setParameters(method, parametersAnd(method, added));
  }
  return true;
}

const Pass LowerHeadsPass = {.name = "lower-heads",
                             .summary = "Give each method's task distinct variables only",
                             .run = lowerHeads};

} // namespace hddl
