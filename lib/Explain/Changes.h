// What a repair has changed, by the ids that it has kept.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"

namespace hddl {

/// The topmost tasks of `repair` that are decomposed otherwise than in `plan`.
std::vector<NodeIndex> replannedNodes(const Model &model, const Plan &plan, const Plan &repair);

/// The positions of the actions that `node` of `repair` abandons by restarting at `executed`.
std::vector<uint32_t> abandonedBy(const Model &model, const Plan &plan, const Plan &repair,
                                  NodeIndex node, uint32_t executed);

/// The positions of the actions beneath `node` of `plan` that `repair` lists, but not in its tree.
std::vector<uint32_t> abandonedBeneath(const Plan &plan, NodeIndex node, const Plan &repair);

/// The positions in `repair` of the fewest kept actions without which the others are in their old
/// order. Under a total order no action counts as moved.
std::vector<uint32_t> movedActions(const Model &model, const Plan &plan, const Plan &repair,
                                   uint32_t executed);

/// The dropped, added and moved actions, each with `-` or `+`, among a few unchanged ones.
/// The events other than disturbances come first, each after a `#`.
void printDiff(raw_ostream &os, const Model &model, const Plan &plan, const Plan &repair,
               const Execution &execution);

} // namespace hddl
