// The cheapest plan, by action costs or else by length.
#pragma once

#include "Search/Portfolio/Planner.h"

namespace hddl {

struct OptimalResult : PlanningResult {
  double cost = 0;
  /// False if a limit came first; the plan is then the best so far.
  bool isOptimal = false;
};

/// The plan must be able to run.
double costOf(const Model &model, const Plan &plan);

/// Calls `onImprovement` with each plan that is better than those before.
OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement);

} // namespace hddl
