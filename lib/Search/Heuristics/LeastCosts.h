// What each task costs at least, conditions aside.
#pragma once

#include "Analysis/Hierarchy.h"

namespace hddl {

/// The cost of each task's cheapest refinement; infinite if it has none.
IdVector<TaskId, double> leastCosts(const Model &model, const Hierarchy &hierarchy);
/// The same for actions that cost what `least` says, and methods that cost `methodCost`.
IdVector<TaskId, double> leastCosts(const Model &model, const Hierarchy &hierarchy,
                                    IdVector<TaskId, double> least, double methodCost = 0);

/// The fewest nodes that a tree of each task has.
inline IdVector<TaskId, double> leastTreeSizes(const Model &model, const Hierarchy &hierarchy) {
  return leastCosts(model, hierarchy, IdVector<TaskId, double>(model.tasks.size(), 1), 1);
}

} // namespace hddl
