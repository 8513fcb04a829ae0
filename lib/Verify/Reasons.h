// Words for what is wrong with a tree.
#pragma once

#include "Tree/Timeline.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// For a fault of arguments or order.
Fault explainMisfit(const Model &model, const TypeIndex &types, const Plan &plan,
                    const Misplacement &misplaced);

/// For any fault. It replays the plan, which changes the current state.
Fault explainMisplacement(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                          const Misplacement &misplaced);

} // namespace hddl
