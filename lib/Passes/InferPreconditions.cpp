// --infer-preconditions: a method states what its subtasks need at its start.
#include "Passes/Passes.h"

#include "Analysis/Needs.h"
#include "IR/Printer.h"

namespace hddl {

/// A need of a subtask may, with the method's arguments put in, be an atom that no one could write.
static bool isWellTyped(const Model &model, const TypeIndex &types, const Method &method,
                        const Literal &literal) {
  return !literal.predicate ||
         llvm::equal(literal.args, model.predicates[literal.predicate].parameters(),
                     [&](Term arg, const Variable &parameter) {
                       return arg.isVariable()
                                  ? types.isSubtype(method.variables[arg.variable()].type,
                                                    parameter.type)
                                  : types.has(arg.object(), parameter.type);
                     });
}

static bool inferPreconditions(PassContext &context) {
  Model &model = context.model;
  if (const Method *partial = model.firstPartialOrder()) {
    context.diags.error(
        partial->range,
        "--infer-preconditions is unsound here: " + describeMethod(*partial) +
            " is partially ordered, so another task may provide what a subtask needs");
    return false;
  }
  TypeIndex types(model);
  Hierarchy hierarchy(model, types, SymbolSet(model));
  Needs needs(model, hierarchy);
  for (Method &method : model.methods) {
    if (!needs.isRefinable(method))
      continue;
    std::vector<Literal> known;
    collectLiterals(method.precondition, known);
    for (const SubtaskNeed &need : needs.ofSubtasks(method))
      if (need.earliest == 0 && !llvm::is_contained(known, need.literal) &&
          isWellTyped(model, types, method, need.literal)) {
        known.push_back(need.literal);
        method.precondition.conjoin(Formula::of(need.literal));
      }
  }
  return true;
}

const Pass InferPreconditionsPass = {.name = "infer-preconditions",
                                     .summary =
                                         "Add to each method what its subtasks need at its start",
                                     .run = inferPreconditions,
                                     .needsProblem = true};

} // namespace hddl
