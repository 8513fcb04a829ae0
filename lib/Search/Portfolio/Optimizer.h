// The cheapest plan, by action costs or else by length.
#pragma once

#include "Search/Portfolio/Planner.h"

namespace hddl {

struct OptimalResult : PlanningResult {
  double cost = 0;
};

/// The plan must be able to run.
double costOf(const Model &model, const Plan &plan);

/// At a limit it returns the best so far. Calls `onImprovement` with each plan that is better than
/// those before.
OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement);

} // namespace hddl
