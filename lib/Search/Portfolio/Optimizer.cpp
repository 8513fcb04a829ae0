// Starts from any plan. Exact searches then work up from below, while quick ones push the bound
// down.
#include "Search/Portfolio/Optimizer.h"

#include "Search/Chart/ChartEngine.h"

#include <array>

namespace hddl {

using Order = SearchOptions::Order;
using Estimate = Recipe::Estimate;

static constexpr auto Recipes = std::to_array<Recipe>({
    {.name = "exact", .share = 2, .order = Order::BestFirst, .estimate = Estimate::LowerBound},
    {.name = "exact-ground",
     .share = 2,
     .order = Order::BestFirst,
     .estimate = Estimate::LowerBound,
     .grounds = true},
    {.name = "restarts", .restarts = true},
    {.name = "goals", .order = Order::BestFirst, .estimate = Estimate::OpenGoals},
});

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
  task.costBound = best.cost = costOf(model, best.plan);
  onImprovement(best);

  std::vector<std::unique_ptr<Worker>> workers;
  workers.reserve(Recipes.size());
  for (const Recipe &recipe : Recipes)
    workers.push_back(std::make_unique<Worker>(task, settings, recipe));
  while (!best.isOptimal && !settings.limits->reached()) {
    Worker &worker = **llvm::min_element(workers, [](const auto &a, const auto &b) {
      return std::pair(a->hasRetired, a->work / a->recipe.share) <
             std::pair(b->hasRetired, b->work / b->recipe.share);
    });
    std::optional<PlanningResult> result = worker.takeTurn();
    if (!result)
      continue;
    // The others keep the first way to each state, not the cheapest, so their end proves nothing.
    bool isExact = worker.recipe.estimate == Estimate::LowerBound;
    if (result->verdict == Verdict::Solved) {
      if (double cost = costOf(model, result->plan); cost < best.cost) {
        best = {std::move(*result), cost};
        task.costBound = cost;
        onImprovement(best);
      }
    } else {
      worker.hasRetired = !worker.recipe.restarts;
    }
    best.isOptimal = isExact;
  }
  return best;
}

} // namespace hddl
