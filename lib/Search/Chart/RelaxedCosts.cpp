// One sweep serves all items of a state.
#include "Search/Chart/RelaxedCosts.h"

#include "Support/Tuning.h"

namespace hddl {

void RelaxedCosts::listOpenNodes(const Chart &chart, const Item &item) {
  open = costs.graph.goal;
  for (const Item *at = &item; open.size() < costs.graph.goal.size() + tuning::MaxEstimatedTasks;
       ++world.work) {
    for (const TaskCall &subtask : ArrayRef(at->method().subtasks)
                                       .drop_front(at->dot + (at == &item ? 0 : 1))
                                       .take_front(tuning::MaxEstimatedTasks))
      open.push_back(costs.graph.nodeOf(subtask.task));
    if (!(at = chart.firstCaller(*at)))
      break;
  }
  world.work += open.size() / 4;
}

double RelaxedCosts::estimate(const Chart &chart, const Item &item) {
  listOpenNodes(chart, item);
  if (StateId state = item.at.state(); state != sweptState || item.rootDot != sweptRootDot) {
    world.restore(sweptState = state);
    costs.sweep(sweptRootDot = item.rootDot);
    costs.markHelpful(open);
  }

  double total = 0;
  for (uint32_t node : open)
    total += costs.costOf(node);
  if (item.dot == 0 && !item.hasPassedGuard && item.rule->id != RootMethod) {
    // The guard of a method is not tried until it is taken up; one that will fail need never be.
    ArrayRef<uint32_t> needs =
        costs.graph.operators[world.model.tasks.size() + item.rule->id.index].needs;
    for (uint32_t node : needs.drop_back(item.method().subtasks.size()))
      total += costs.costOf(node) == 0 ? 0 : AdditiveCosts::Unreachable;
  }
  size_t firstTask = costs.graph.goal.size();
  return total -
         (open.size() > firstTask && costs.isHelpful(open[firstTask]) ? tuning::HelpfulBonus : 0);
}

} // namespace hddl
