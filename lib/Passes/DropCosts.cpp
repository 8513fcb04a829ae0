// --drop-costs: for planners that do not read action costs.
#include "Passes/Passes.h"

namespace hddl {

static bool dropCosts(PassContext &context) {
  Model &model = context.model;
  for (Task &task : model.tasks) {
    for (Effect &effect : task.effects)
      effect.drop<Cost>();
    llvm::erase_if(task.effects, std::mem_fn(&Effect::isEmpty));
  }
  if (!model.hasNumbers) {
    model.functions = {};
    model.values = {};
  }
  model.metric.reset();
  // A condition may read `total-cost`, so it stays. Without a metric it would count again.
  if (model.costFunction)
    model.metric = {false, TotalTime()};
  model.hasCosts = false;
  return true;
}

const Pass DropCostsPass = {
    .name = "drop-costs", .summary = "Remove action costs and the metric", .run = dropCosts};

} // namespace hddl
