// Compiles a repair of kind 2 into an ordinary planning problem.
#pragma once

#include "IR/Execution.h"
#include "Pass/PlanMap.h"

namespace hddl {

/// Makes the solutions of `model` exactly those that begin with the executed actions and pass
/// through the disturbed states. After Höller, Bercher, Behnke and Biundo, "HTN Plan Repair via
/// Model Transformation" (KI 2020), kept lifted. The execution must fit the plan.
PlanMap rewriteForRepair(Model &model, const Plan &plan, const Execution &execution);

/// The tree of `plan`, which must have no restarts and no edited network, in the terms of the
/// `model` and the `map` that `rewriteForRepair` has made of it. Its nodes are not linked yet.
Plan rewritePlan(const Model &model, const PlanMap &map, const Plan &plan, uint32_t executed);

} // namespace hddl
