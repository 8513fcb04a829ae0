// Ways to give a partially ordered model a total order. Each may lose solutions.
#pragma once

#include "Pass/PlanMap.h"

namespace hddl {

/// Keeps the order in which the subtasks are written.
void useWrittenOrder(Model &model);

/// Departs from the written order where a subtask needs what only a later one can give, or destroys
/// for good what a later one needs. Returns whether it did anywhere.
bool useInferredOrder(Model &model);

} // namespace hddl
