// Gives the nodes that a repair keeps the ids that they had.
#pragma once

#include "IR/Plan.h"

namespace hddl {

/// Labels all of `repair`; what is new gets ids that `original` does not use. `origins` may tell,
/// for each node of `repair`, which node of `original` it is (or `None`). The rest is matched, but
/// never to a node of `original` that `isReserved`.
void labelRepair(const Model &model, const Plan &original, uint32_t executed, Plan &repair,
                 std::vector<uint32_t> origins = {}, std::vector<bool> isReserved = {});

} // namespace hddl
