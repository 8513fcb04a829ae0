// Starts from any plan, and lowers the bound with each better one.
#include "Search/Portfolio/Optimizer.h"

#include "Passes/MetricCosts.h"
#include "State/Interpreter.h"

namespace hddl {

using Improver = function_ref<void(PlanningResult)>;

static double runAll(Interpreter &interpreter, const Plan &plan) {
  double cost = 0;
  for (const PlanAction &action : plan.actions)
    cost += interpreter.run(plan.tasks.head(action.task), plan.tasks.args(action.task));
  return cost;
}

static double costOf(const Model &model, const Plan &plan) {
  TypeIndex types(model);
  Interpreter interpreter(model, types);
  return runAll(interpreter, plan);
}

static Number measure(const Model &model, const Plan &plan) {
  TypeIndex types(model);
  Interpreter interpreter(model, types);
  runAll(interpreter, plan);
  return evaluate(metricOf(model).expression, [&](const Formula &term) {
    return term.function ? interpreter.world.evaluate(term, nullptr)
                         : Number(static_cast<int64_t>(plan.actions.size()));
  });
}

/// Returns whether the last plan is proved to be the cheapest.
static bool lowerCost(const Model &model, double bound, SearchSettings settings, Improver improve) {
  PlanningTask task(model);
  task.minimizesCost = true;
  settings.only = {};
  Portfolio portfolio(task, settings, lineupFor(task));
  while (true) {
    std::optional<PlanningResult> result = portfolio.advance(bound);
    if (!result)
      continue;
    if (result->verdict != Verdict::Solved)
      return result->verdict == Verdict::Unsolvable;
    bool isProved = result->isOptimal;
    if (double cost = costOf(model, result->plan); cost < bound) {
      bound = cost;
      improve(std::move(*result));
    }
    if (isProved)
      return true;
  }
}

/// Makes `total-time` an ordinary function, which each action increases.
static void countSteps(Model &model, Formula &expression) {
  Formula steps;
  expression.walk([&](Formula &part) {
    if (part.kind != Formula::Kind::Value || part.function)
      return;
    if (!steps.function)
      steps = Formula::of(model.functions.add({model.functions.freshName("steps")}), {});
    part = steps;
  });
  if (!steps.function)
    return;
  model.values.set(steps.function, {}, Number(0));
  for (Task &task : model.tasks)
    if (task.isAction)
      task.effects.emplace_back().updates = {{Update::Op::Increase, steps, Formula::of(Number(1))}};
}

/// For any metric: plans again and again, with the goal to do better.
static bool raiseGoal(const Model &source, Number best, SearchSettings settings, Improver improve) {
  Model model = source;
  Metric metric = metricOf(model);
  countSteps(model, metric.expression);
  while (true) {
    model.goal.condition = source.goal.condition;
    model.goal.condition.conjoin(
        best.isDefined() ? Formula::of(metric.maximizes ? Relation::Greater : Relation::Less,
                                       metric.expression, Formula::of(best))
                         : Formula::of(Relation::Equal, metric.expression, metric.expression));
    PlanningResult result = findPlan(PlanningTask(model), settings);
    if (result.verdict != Verdict::Solved)
      return result.verdict == Verdict::Unsolvable;
    best = measure(source, result.plan);
    improve(std::move(result));
  }
}

OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement) {
  PlanningResult first = findPlan(PlanningTask(model), settings);
  if (first.verdict != Verdict::Solved)
    return {std::move(first)};
  OptimalResult best;
  bool hasMetric = model.hasNumbers && !model.hasCosts;
  auto improve = [&](PlanningResult better) {
    best = {std::move(better), std::nullopt};
    if (!hasMetric)
      best.cost = costOf(model, best.plan);
    else if (Number value = measure(model, best.plan); value.isDefined())
      best.cost = value.toDouble();
    onImprovement(best);
  };
  improve(std::move(first));

  bool isProved = false;
  if (!hasMetric)
    isProved = lowerCost(model, *best.cost, settings, improve);
  else if (Model priced = model; turnMetricIntoCosts(priced))
    isProved = lowerCost(priced, costOf(priced, best.plan), settings, improve);
  else
    isProved = raiseGoal(model, measure(model, best.plan), settings, improve);
  best.isOptimal = isProved;
  return best;
}

} // namespace hddl
