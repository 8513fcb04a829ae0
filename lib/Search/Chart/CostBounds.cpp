// The cheapest refinement of each task, bottom-up.
#include "Search/Chart/CostBounds.h"

namespace hddl {

CostBounds::CostBounds(const Model &model, const Hierarchy &hierarchy)
    : least(model.tasks.size(), std::numeric_limits<double>::infinity()) {
  for (TaskId id : model.tasks.ids()) {
    if (!model.tasks[id].isAction)
      continue;
    least[id] = model.hasCosts ? 0 : 1;
    for (const Effect &effect : model.tasks[id].effects)
      for (const Cost &cost : effect.costs)
        least[id] += effect.isUnconditional() ? cost.amount : 0;
  }
  for (ArrayRef<TaskId> component : hierarchy.components())
    for (bool changed = true; changed;) {
      changed = false;
      for (TaskId task : component)
        for (MethodId method : hierarchy.methodsOf(task)) {
          double sum = 0;
          for (const TaskCall &subtask : model.methods[method].subtasks)
            sum += least[subtask.task];
          changed |= sum < least[task];
          least[task] = std::min(least[task], sum);
        }
    }
}

double CostBounds::restOf(const Rule &rule, uint32_t dot) {
  std::vector<double> &sums = rests[&rule];
  if (sums.empty()) {
    sums.resize(rule.steps.size());
    for (size_t index = rule.method->subtasks.size(); index-- > 0;)
      sums[index] = sums[index + 1] + least[rule.method->subtasks[index].task];
  }
  return sums[dot];
}

double CostBounds::estimate(const Search &search, const SearchItem &item) {
  if (item.frame >= outside.size()) {
    const SearchItem &caller = search.item(search.firstCaller(item));
    outside.resize(item.frame + 1);
    outside[item.frame] = outside[caller.frame] + restOf(*caller.rule, caller.dot + 1);
  }
  return item.cost + restOf(*item.rule, item.dot) + outside[item.frame];
}

} // namespace hddl
