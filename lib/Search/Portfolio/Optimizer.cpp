// Starts from any plan, and lowers the bound with each cheaper one.
#include "Search/Portfolio/Optimizer.h"

#include "State/Interpreter.h"

namespace hddl {

double costOf(const Model &model, const Plan &plan) {
  TypeIndex types(model);
  Interpreter interpreter(model, types);
  double total = 0;
  for (const PlanAction &action : plan.actions)
    total += interpreter.run(plan.tasks.head(action.task), plan.tasks.args(action.task));
  return total;
}

OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement) {
  PlanningTask task(model);
  OptimalResult best{findPlan(task, settings)};
  if (best.verdict != Verdict::Solved)
    return best;
  best.cost = costOf(model, best.plan);
  onImprovement(best);

  task.minimizesCost = true;
  settings.only = {};
  Portfolio portfolio(task, settings, lineupFor(task));
  while (!best.isOptimal) {
    std::optional<PlanningResult> result = portfolio.advance(best.cost);
    if (!result)
      continue;
    if (result->verdict == Verdict::Limit)
      break;
    bool isProved = result->verdict == Verdict::Unsolvable || result->isOptimal;
    if (result->verdict == Verdict::Solved)
      if (double cost = costOf(model, result->plan); cost < best.cost) {
        best = {std::move(*result), cost};
        onImprovement(best);
      }
    best.isOptimal = isProved;
  }
  return best;
}

} // namespace hddl
