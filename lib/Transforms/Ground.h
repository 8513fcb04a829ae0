// Grounding, for callers that have to bound its effort.
#pragma once

#include "Transforms/PlanMap.h"

namespace hddl {

/// Replaces `model`, which must be in normal form, by one without variables, and returns the map
/// back. Leaves it be if `shouldStop`, which is told the work done so far, says so.
std::optional<PlanMap> groundModel(Model &model, function_ref<bool(uint64_t)> shouldStop);

} // namespace hddl
