// What each task costs at least, conditions aside.
#pragma once

#include "Analysis/Hierarchy.h"

namespace hddl {

/// The cost of each task's cheapest refinement; infinite if it has none.
IdVector<TaskId, double> leastCosts(const Model &model, const Hierarchy &hierarchy);

} // namespace hddl
