// Looks for another order of a tree's actions: a repair at distance 0.
#pragma once

#include "Search/Engine.h"
#include "Tree/Readings.h"

namespace hddl {

/// A solution with the same tree, from the initial state of its model, in which each action comes
/// as early as its old place suggests. Quick and incomplete: finding nothing proves nothing.
std::optional<Plan> reorder(const Readings &tree, const ActionVeto &veto, uint64_t maxWork);

} // namespace hddl
