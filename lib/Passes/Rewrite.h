// Compiles a repair of kind 2 into an ordinary planning problem.
#pragma once

#include "IR/Execution.h"
#include "Pass/PlanMap.h"

namespace hddl {

/// Makes the solutions of `model` exactly those that begin with the executed actions and pass
/// through the disturbed states. After Höller, Bercher, Behnke and Biundo, "HTN Plan Repair via
/// Model Transformation" (KI 2020), kept lifted. The execution must fit the plan.
PlanMap rewriteForRepair(Model &model, const Plan &plan, const Execution &execution);

} // namespace hddl
