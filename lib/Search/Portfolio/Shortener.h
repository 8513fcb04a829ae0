// Takes the detours out of a plan, with a small effort.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// Returns a solution of the totally ordered `model` that costs no more than `plan`: by a metric
/// that can be had as action costs, else by length. The effort is counted in work, and is in
/// proportion to `searchWork`, which finding the plan took. Neither plan has labels.
Plan shortenPlan(const Model &model, Plan plan, uint64_t searchWork,
                 const SearchSettings &settings);

} // namespace hddl
