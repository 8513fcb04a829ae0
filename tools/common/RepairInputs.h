// Checks that a plan and an execution belong together, for the tools that take both.
#pragma once

#include "Execution/Assessment.h"
#include "Verify/PlanCheck.h"
#include "common/Tool.h"

namespace hddl {

/// Reports a plan that does not fit its problem, or an execution that does not fit the plan.
/// Without a tree or a total order, only the actions and the goal are looked at.
std::optional<Assessment> assessInputs(const Inputs &inputs, Diagnostics &diags);

/// Like `readPlanFile`, and the plan must have a tree.
PlanFile readRepairFile(StringRef path, const Model &model, Diagnostics &diags);

/// The values of a `--class` flag.
cl::ValuesClass repairKindValues();

} // namespace hddl
