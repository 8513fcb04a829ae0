// Bottom-up over the components of the task graph.
#include "Search/Heuristics/LeastCosts.h"

#include <cmath>

#include <limits>

namespace hddl {

IdVector<TaskId, double> leastCosts(const Model &model, const Hierarchy &hierarchy) {
  IdVector<TaskId, double> least(model.tasks.size());
  for (TaskId id : model.tasks.ids()) {
    if (!model.tasks[id].isAction)
      continue;
    least[id] = model.hasCosts ? 0 : 1;
    for (const Effect &effect : model.tasks[id].effects) {
      if (!effect.isUnconditional())
        continue;
      for (const Cost &cost : effect.all<Cost>())
        least[id] += cost.amount;
      for (const Update &update : effect.all<Update>())
        if (Number price = model.prices.find(update.target.function, {});
            price.isDefined() && update.isAdditive() && update.amount->is<Number>())
          least[id] += std::abs(price.toDouble() * update.amount->as<Number>()->toDouble());
    }
  }
  return leastCosts(model, hierarchy, std::move(least));
}

IdVector<TaskId, double> leastCosts(const Model &model, const Hierarchy &hierarchy,
                                    IdVector<TaskId, double> least, double methodCost) {
  for (TaskId id : model.tasks.ids())
    if (!model.tasks[id].isAction)
      least[id] = std::numeric_limits<double>::infinity();
  for (ArrayRef<TaskId> component : hierarchy.components())
    for (bool changed = true; changed;) {
      changed = false;
      for (TaskId task : component)
        for (MethodId method : hierarchy.methodsOf(task)) {
          double sum = methodCost;
          for (const TaskCall &subtask : model.methods[method].subtasks)
            sum += least[subtask.task];
          changed |= sum < least[task];
          least[task] = std::min(least[task], sum);
        }
    }
  return least;
}

} // namespace hddl
