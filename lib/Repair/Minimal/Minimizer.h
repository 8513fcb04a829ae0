// The repair at the smallest distance.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// Over the kinds of the strategy. It starts from what `repairPlan` gave, and calls `onImprovement`
/// with that and with each better one. At a limit it returns the best so far.
RepairResult minimizeRepair(const Situation &situation, const RepairOptions &options,
                            RepairResult best,
                            function_ref<void(const RepairResult &)> onImprovement);

/// The same searches for a short while, if `first` changes so much that this is likely to pay.
RepairResult polishRepair(const Situation &situation, const RepairOptions &options,
                          RepairResult first);

} // namespace hddl
