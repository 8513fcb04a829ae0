// Compares the places of the two networks' tasks.
#include "Execution/Outdated.h"

#include "Tree/Readings.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

Outdated::Outdated(const Model &model, const Plan &plan) {
  if (!plan.isOutdated())
    return;
  llvm::DenseSet<uint32_t> unplanned;
  for (const TaskCall &subtask : model.network.subtasks)
    unplanned.insert(subtask.place);
  TypeIndex types(model);
  for (auto [child, slot] :
       llvm::zip_equal(plan.children(0), Readings(model, types, plan).any(0).slots))
    if (!unplanned.erase(model.outdatedNetwork.subtasks[slot].place))
      cancelled.push_back(child);
  for (auto [slot, subtask] : llvm::enumerate(model.network.subtasks))
    if (unplanned.contains(subtask.place))
      lacking.push_back(slot);
}

} // namespace hddl
