// How a repair differs from its plan.
#pragma once

#include "IR/Plan.h"

namespace hddl {

/// The unexecuted actions that a repair drops and adds, as positions in the two plans.
struct PlanDifference {
  std::vector<uint32_t> dropped;
  std::vector<uint32_t> added;

  size_t distance() const { return dropped.size() + added.size(); }
};
PlanDifference comparePlans(const Plan &original, const Plan &repair, uint32_t executed);

/// For each ground task of `from`, its id in `to`, or none.
IdVector<GroundTaskId, GroundTaskId> translateTasks(const Plan &from, const Plan &to);

} // namespace hddl
