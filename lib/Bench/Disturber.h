// Makes executions in which a deviation strikes at random.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Random.h"

namespace hddl {

/// Continues `earlier`, which must fit the plan, by one disturbance. It picks a position that the
/// plan can still reach, then a deviation that applies there, then an instance of it that changes
/// something. With `mustBreak` the rest of the plan has to fail; that needs a tree.
/// Returns nothing if there is no such disturbance.
std::optional<Execution> disturbAtRandom(const Model &model, const Plan &plan,
                                         ArrayRef<Task> deviations, const Execution &earlier,
                                         bool mustBreak, Random &random);

/// The same with a `:failed` event for the action at that position. Each fact that the action
/// deletes may be lost all the same, and none that it adds comes about.
std::optional<Execution> failAtRandom(const Model &model, const Plan &plan,
                                      const Execution &earlier, bool mustBreak, Random &random);

} // namespace hddl
