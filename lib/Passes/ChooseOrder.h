// Leaves the order of subtasks to a planner for total orders.
#pragma once

#include "Pass/PlanMap.h"

namespace hddl {

/// Makes `model` totally ordered. Its solutions are then those in which unordered subtasks come in
/// any order, but do not interleave; a large recursive method keeps its written order. Original
/// tasks and methods keep their ids.
PlanMap leaveOrderToSearch(Model &model);

} // namespace hddl
