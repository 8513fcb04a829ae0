// In preorder, dropping a helper's node is all that it takes to splice in its subtasks.
#include "Pass/PlanMap.h"

namespace hddl {

PlanMap PlanMap::identity(const Model &model) {
  PlanMap map;
  for (TaskId task : model.tasks.ids())
    map.tasks.push_back({task, model.tasks[task].parameterTerms()});
  llvm::append_range(map.methods, model.methods.ids());
  return map;
}

TaskId PlanMap::addTask(Model &model, Task task, TaskOrigin origin) {
  task.name = model.tasks.freshName(task.name);
  tasks.push_back(std::move(origin));
  return model.tasks.add(std::move(task));
}

MethodId PlanMap::addMethod(Model &model, Method method, MethodId origin) {
  method.name = model.methods.freshName(method.name);
  methods.push_back(origin);
  return model.methods.add(std::move(method));
}

Plan PlanMap::decode(const Plan &plan, const Model *source) const {
  Plan result;
  result.loc = plan.loc;
  auto original = [&](GroundTaskId task) {
    const TaskOrigin &origin = tasks[plan.tasks.head(task)];
    return origin.task ? result.tasks.intern(origin.task,
                                             valuesIn(origin.args, plan.tasks.args(task).data()))
                       : GroundTaskId();
  };

  std::vector<uint32_t> positions;
  for (const PlanAction &action : plan.actions) {
    positions.push_back(result.actions.size());
    if (GroundTaskId task = original(action.task))
      result.actions.push_back({task, None, action.loc});
  }
  positions.push_back(result.actions.size());

  for (PlanNode node : plan.nodes) {
    if (node.task && !(node.task = original(node.task)))
      continue;
    if (node.task && !node.isAction())
      node.method = methods[node.method];
    node.label = None;
    node.start = positions[node.start];
    result.nodes.push_back(node);
  }
  result.deriveStarts();
  if (source)
    result.linkSubtrees(*source);
  return result;
}

PlanMap PlanMap::after(const PlanMap &earlier) const {
  PlanMap result = *this;
  for (TaskOrigin &origin : result.tasks)
    if (origin.task)
      origin = {earlier.tasks[origin.task].task,
                substitute(earlier.tasks[origin.task].args, origin.args)};
  for (MethodId &method : result.methods)
    if (method)
      method = earlier.methods[method];
  return result;
}

} // namespace hddl
