// Costs are preferred to a metric, since a search can bound them from below.
#include "Search/Portfolio/Objective.h"

#include "Pass/Editing.h"
#include "Passes/MetricCosts.h"

namespace hddl {

/// Makes `total-time` an ordinary function, which each action increases.
static void countSteps(Model &model) {
  FunctionTerm steps;
  model.metric = metricOf(model);
  model.metric->expression.walk([&](Expression &part) {
    if (!part.is<TotalTime>())
      return;
    if (!steps.function)
      steps.function = model.functions.add({model.functions.freshName("steps")});
    part = steps;
  });
  if (!steps.function)
    return;
  model.values.set(steps.function, {}, Number(0));
  for (Task &task : model.tasks)
    if (task.isAction)
      task.effects.push_back({{Update{Update::Op::Increase, steps, Expression(Number(1))}}});
}

void makeScorable(Model &model, const Valuation &values) {
  if (!model.hasNumbers)
    makeCostsExplicit(model);
  else if (!turnMetricIntoCosts(model, values))
    countSteps(model);
}

Score scoreOf(Interpreter &interpreter, const Plan &plan, uint32_t first) {
  Score score;
  for (const PlanAction &action : llvm::drop_begin(plan.actions, first))
    score.cost += interpreter.run(plan.tasks, action.task);
  if (interpreter.model.hasNumbers)
    score.metric = evaluate(
        metricOf(interpreter.model).expression,
        [&](const FunctionTerm &term) { return interpreter.world.valueOf(term); },
        Number(static_cast<int64_t>(plan.actions.size())));
  return score;
}

bool isBetter(const Model &scorable, const Score &a, const Score &b) {
  if (scorable.hasCosts)
    return a.cost < b.cost;
  Relation beats = scorable.metric->maximizes ? Relation::Greater : Relation::Less;
  return b.metric.isDefined() ? holds(beats, a.metric, b.metric) : a.metric.isDefined();
}

std::optional<double> reportedCost(const Model &source, const Score &score) {
  if (!source.hasNumbers || source.hasCosts)
    return score.cost;
  return score.metric.isDefined() ? std::optional(score.metric.toDouble()) : std::nullopt;
}

} // namespace hddl
