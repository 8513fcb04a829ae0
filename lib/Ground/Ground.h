// Grounding: as a pass, and for callers that have to bound its effort.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

/// It keeps numbers as they are.
extern const Pass GroundPass;

/// Does what that pass does to `model`, and returns the map back. Gives up, leaving `model` of no
/// use, when `shouldStop` says so; that is told the work done so far.
std::optional<PlanMap> prepareAndGround(Model &model, function_ref<bool(uint64_t)> shouldStop);

} // namespace hddl
