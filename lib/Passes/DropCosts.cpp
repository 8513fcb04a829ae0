// --drop-costs: for planners that do not read action costs.
#include "Passes/Passes.h"

namespace hddl {

static bool dropCosts(PassContext &context) {
  Model &model = context.model;
  for (Task &task : model.tasks) {
    for (Effect &effect : task.effects)
      effect.costs.clear();
    llvm::erase_if(task.effects, [](const Effect &effect) { return effect.literals.empty(); });
  }
  model.functions = {};
  model.functionTerms.clear();
  model.functionValues.clear();
  model.hasCosts = false;
  return true;
}

const Pass DropCostsPass = {
    .name = "drop-costs", .summary = "Remove action costs", .run = dropCosts};

} // namespace hddl
