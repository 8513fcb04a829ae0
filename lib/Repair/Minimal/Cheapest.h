// The repair whose remainder costs least.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// Over the kinds of the strategy. It starts from what `repairPlan` gave, and calls `onImprovement`
/// with that and with each cheaper one. At a limit it returns the best so far.
RepairResult findCheapestRepair(const Situation &situation, const RepairOptions &options,
                                RepairResult best,
                                function_ref<void(const RepairResult &)> onImprovement);

} // namespace hddl
