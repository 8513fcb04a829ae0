// Repairs by handing the repair problem to another planner.
#pragma once

#include "Repair/External/ExternalPlanner.h"
#include "Repair/Repair.h"

namespace hddl {

/// Emits, runs, decodes and verifies. Returns nothing after reporting an error, such as a planner
/// that fails or returns a wrong plan. A planner that just finds nothing gives `Verdict::Limit`.
std::optional<RepairResult> repairWithPlanner(const Situation &situation,
                                              const RepairOptions &options,
                                              const ExternalPlanner &planner, Diagnostics &diags);

} // namespace hddl
