// Starts from any plan, and lowers the bound with each better one.
#include "Search/Portfolio/Optimizer.h"

namespace hddl {

/// This works for any metric.
void Improver::startWithGoalToBeat(Number metric) {
  const Expression &value = model.metric->expression;
  Relation beats = model.metric->maximizes ? Relation::Greater : Relation::Less;
  stricter.emplace(model).goal.condition.conjoin(
      metric.isDefined() ? Formula::comparison(beats, value, metric)
                         : Formula::comparison(Relation::Equal, value, value));
  portfolio = portfolioFor(PlanningTask(*stricter), settings);
}

std::optional<PlanningResult> Improver::advance(const Score &best) {
  if (!model.hasCosts) {
    if (!portfolio)
      startWithGoalToBeat(best.metric);
    std::optional<PlanningResult> result = portfolio->advance();
    if (result)
      portfolio.reset();
    return result;
  }
  if (!portfolio) {
    PlanningTask task(model);
    task.minimizesCost = true;
    SearchSettings all = settings;
    all.only = {};
    portfolio = portfolioFor(task, all);
  }
  return portfolio->advance(best.cost);
}

OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement) {
  PlanningTask task(model);
  task.shortens = true;
  std::optional<PlanningResult> result = findPlan(task, settings);
  if (result->verdict != Verdict::Solved)
    return {std::move(*result)};

  Model scorable = model;
  makeScorable(scorable, model.values);
  TypeIndex types(scorable);
  Improver improver(scorable, settings);
  OptimalResult best;
  std::optional<Score> bestScore;
  for (; !result || result->verdict == Verdict::Solved; result = improver.advance(*bestScore)) {
    if (!result)
      continue;
    Interpreter interpreter(scorable, types);
    Score score = scoreOf(interpreter, result->plan);
    bool isProved = result->isOptimal;
    if (!bestScore || isBetter(scorable, score, *bestScore)) {
      bestScore = score;
      best = {std::move(*result), reportedCost(model, score)};
      onImprovement(best);
    }
    if ((best.isOptimal = isProved))
      return best;
  }
  best.isOptimal = result->verdict == Verdict::Unsolvable;
  return best;
}

} // namespace hddl
