// Local repair under partial order: mend the plan in its old order, or reorder it.
#pragma once

#include "Repair/Local/Mender.h"
#include "Repair/RepairSpace.h"

namespace hddl {

/// Quick and incomplete, like `mend`. `surprise` leads from the state that the plan expects to the
/// initial state of the space. The result has labels.
std::optional<Plan> mendPartialOrder(RepairSpace &space, const Effect &surprise,
                                     const MendPolicy &policy, Limits &limits);

} // namespace hddl
