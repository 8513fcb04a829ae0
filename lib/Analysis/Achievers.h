// Which initial tasks may make each literal of the goal true.
#pragma once

#include "Analysis/Hierarchy.h"

namespace hddl {

/// For each of the ground `literals`, one more than the index of the last initial task that may
/// achieve it; 0 if none may. Unlike `Hierarchy::mayAchieve`, this follows arguments: stacking
/// one block on another achieves nothing for a third.
std::vector<uint32_t> deadlinesOf(const Model &model, const Hierarchy &hierarchy,
                                  ArrayRef<Literal> literals);

} // namespace hddl
