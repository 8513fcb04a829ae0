// The cost so far, the rest of the method, and the rest of its callers.
#include "Search/Chart/CostBounds.h"

namespace hddl {

double CostBounds::restOf(const Rule &rule, uint32_t dot) {
  std::vector<double> &sums = rests[&rule];
  if (sums.empty()) {
    sums.resize(rule.steps.size());
    for (size_t index = rule.method->subtasks.size(); index-- > 0;)
      sums[index] = sums[index + 1] + least[rule.method->subtasks[index].task];
  }
  return sums[dot];
}

double CostBounds::estimate(const Chart &chart, const Item &item) {
  if (!outside.contains(item.call)) {
    const Item &caller = *chart.firstCaller(item);
    outside.resize(item.call.index + 1);
    outside[item.call] = outside[caller.call] + restOf(*caller.rule, caller.dot + 1);
  }
  return item.cost + weight * (restOf(*item.rule, item.dot) + outside[item.call]);
}

} // namespace hddl
