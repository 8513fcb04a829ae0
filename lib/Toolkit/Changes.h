// What a repair has changed, by the ids that it has kept.
#pragma once

#include "IR/Plan.h"

namespace hddl {

/// The topmost tasks of `repair` that are decomposed otherwise than in `plan`.
std::vector<NodeIndex> replannedNodes(const Model &model, const Plan &plan, const Plan &repair);

/// The positions of the actions that `node` of `repair` abandons by restarting at `executed`.
std::vector<uint32_t> abandonedBy(const Model &model, const Plan &plan, const Plan &repair,
                                  NodeIndex node, uint32_t executed);

/// The positions in `repair` of the fewest kept actions without which the others are in their old
/// order. Under a total order no action counts as moved.
std::vector<uint32_t> movedActions(const Model &model, const Plan &plan, const Plan &repair,
                                   uint32_t executed);

/// The dropped, added and moved actions, each with `-` or `+`, among a few unchanged ones.
void printDiff(raw_ostream &os, const Model &model, const Plan &plan, const Plan &repair,
               uint32_t executed);

} // namespace hddl
