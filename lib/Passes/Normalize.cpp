// --normalize: conditions and effects in normal form, and variables at their narrowest types.
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

namespace hddl {

static bool isWellTyped(const Model &model, const TypeIndex &types, const Method &method) {
  auto fits = [&](const Schema &callee, ArrayRef<Term> args) {
    return llvm::equal(args, callee.parameters(), [&](Term arg, const Variable &parameter) {
      return types.mayFill(method, arg, parameter.type);
    });
  };
  bool isTyped = !method.head.task || fits(model.tasks[method.head.task], method.head.args);
  for (const TaskCall &subtask : method.subtasks)
    isTyped &= fits(model.tasks[subtask.task], subtask.args);
  for (const Formula *condition : {&method.precondition, &method.constraints})
    forEachRead(*condition, [&](Symbol symbol, ArrayRef<Term> args) {
      isTyped &= fits(model.declarationOf(symbol), args);
    });
  return isTyped;
}

/// A variable that fills a parameter of a narrower type can have that type from the start, unless
/// another of its uses would then be a type error.
static void narrowVariables(const Model &model, const TypeIndex &types, Method &method) {
  auto narrow = [&](const TaskCall &call) {
    for (auto [arg, parameter] : llvm::zip(call.args, model.tasks[call.task].parameters())) {
      if (!arg.isVariable())
        continue;
      TypeId &type = method.variables[arg.variable()].type;
      if (types.isSubtype(type, parameter.type) || !types.isSubtype(parameter.type, type))
        continue;
      TypeId wide = std::exchange(type, parameter.type);
      if (!isWellTyped(model, types, method))
        type = wide;
    }
  };
  if (method.head.task)
    narrow(method.head);
  llvm::for_each(method.subtasks, narrow);
}

static bool normalize(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  model.forEachNetwork([&](Method &method) { narrowVariables(model, types, method); });
  normalizeWith(model, types, nullptr);
  return true;
}

const Pass NormalizePass = {.name = "normalize",
                            .summary = "Negation normal form, flat and without trivial parts",
                            .run = normalize};

} // namespace hddl
