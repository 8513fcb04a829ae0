// The best plan: by the metric, else by action costs, else by length.
#pragma once

#include "Search/Portfolio/Planner.h"

namespace hddl {

struct OptimalResult : PlanningResult {
  /// Or the value of the metric; nothing if that is undefined, which is worse than any.
  std::optional<double> cost = 0;
};

/// At a limit it returns the best so far. Calls `onImprovement` with each plan that is better than
/// those before.
OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement);

} // namespace hddl
