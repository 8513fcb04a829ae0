// The use case of planning.
#pragma once

#include "Search/Portfolio/Optimizer.h"

namespace hddl {

/// Having no solution proves nothing if an order was imposed on the model.
inline Verdict soundVerdict(Verdict verdict, const Model &model) {
  return verdict == Verdict::Unsolvable && model.mayLackSolutions ? Verdict::Limit : verdict;
}

struct PlanRequest {
  SearchSettings search;
  bool isOptimal = false;
  /// Skips the effort to shorten the plan.
  bool takesFirst = false;
  /// With `isOptimal`, it is given each plan that is better than those before.
  function_ref<void(const OptimalResult &)> onImprovement;
};

/// The plans have labels. Their cost is worked out only for an optimal request.
OptimalResult makePlan(const Model &model, const PlanRequest &request);

} // namespace hddl
