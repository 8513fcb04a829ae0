// Compares the unexecuted actions as multisets.
#include "Verify/Difference.h"

namespace hddl {

IdVector<GroundTaskId, GroundTaskId> translateTasks(const Plan &from, const Plan &to) {
  IdVector<GroundTaskId, GroundTaskId> result;
  result.reserve(from.tasks.size());
  for (GroundTaskId task : from.tasks.ids()) {
    // A repair mostly extends the table of its plan, which saves the lookup.
    bool isSame = task.index < to.tasks.size() && to.tasks.head(task) == from.tasks.head(task) &&
                  to.tasks.args(task) == from.tasks.args(task);
    result.push_back(isSame ? task : to.tasks.find(from.tasks.head(task), from.tasks.args(task)));
  }
  return result;
}

PlanDifference comparePlans(const Plan &original, const Plan &repair, uint32_t executed) {
  // Equal ends are matched in place, so that of equal actions the right one is listed.
  auto toOriginal = translateTasks(repair, original);
  uint32_t first = executed, oldEnd = original.actions.size(), newEnd = repair.actions.size();
  auto isSame = [&](uint32_t before, uint32_t after) {
    return original.actions[before].task == toOriginal[repair.actions[after].task];
  };
  while (oldEnd > first && newEnd > first && isSame(oldEnd - 1, newEnd - 1))
    --oldEnd, --newEnd;
  while (oldEnd > first && newEnd > first && isSame(first, first))
    ++first;

  PlanDifference difference;
  IdVector<GroundTaskId, uint32_t> unmatched(original.tasks.size());
  for (uint32_t position = first; position < oldEnd; ++position)
    ++unmatched[original.actions[position].task];
  for (uint32_t position = first; position < newEnd; ++position) {
    GroundTaskId task = toOriginal[repair.actions[position].task];
    if (task && unmatched[task] > 0)
      --unmatched[task];
    else
      difference.added.push_back(position);
  }
  for (uint32_t position = first; position < oldEnd; ++position)
    if (uint32_t &left = unmatched[original.actions[position].task]; left > 0) {
      --left;
      difference.dropped.push_back(position);
    }
  return difference;
}

} // namespace hddl
