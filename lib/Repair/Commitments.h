// Unexecuted actions that a repair has to keep. They are given by position in the old plan.
#pragma once

#include "IR/Plan.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// The positions of the actions with these ids, each once. Reports ids that name no unexecuted
/// action.
std::vector<uint32_t> findCommitments(const Plan &plan, uint32_t executed,
                                      ArrayRef<uint32_t> labels, Diagnostics &diags);

/// Makes the goal of `model` ask for each committed action to run, as often as it is committed.
void requireCommitments(Model &model, const Plan &plan, ArrayRef<uint32_t> commitments);

/// Whether `repair` has all committed actions after the executed ones. If so, it sees to it that
/// they carry their old labels.
bool honourCommitments(const Plan &plan, uint32_t executed, ArrayRef<uint32_t> commitments,
                       Plan &repair);

} // namespace hddl
