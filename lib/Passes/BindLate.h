// For a search that chooses all of a method's parameters at once.
#pragma once

#include "Pass/PlanMap.h"

namespace hddl {

/// Cuts each totally ordered method before the subtasks that bring in new variables. The rest
/// becomes a helper task, so those are chosen when the state can rule most values out, and tasks
/// that interleave do not multiply each other's guesses.
void bindLate(Model &model, PlanMap &map);

} // namespace hddl
