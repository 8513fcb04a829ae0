// --normalize: conditions and effects in normal form, and variables at their narrowest types.
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

namespace hddl {

/// A variable that fills a parameter of a narrower type can have that type from the start.
static void narrowVariables(const Model &model, const TypeIndex &types, Method &method) {
  auto narrow = [&](const TaskCall &call) {
    for (auto [arg, parameter] : llvm::zip(call.args, model.tasks[call.task].parameters()))
      if (arg.isVariable() &&
          !types.isSubtype(method.variables[arg.variable()].type, parameter.type) &&
          types.isSubtype(parameter.type, method.variables[arg.variable()].type))
        method.variables[arg.variable()].type = parameter.type;
  };
  if (method.head.task)
    narrow(method.head);
  llvm::for_each(method.subtasks, narrow);
}

bool normalize(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  model.forEachNetwork([&](Method &method) { narrowVariables(model, types, method); });
  normalizeWith(model, types, nullptr);
  return true;
}

} // namespace hddl
