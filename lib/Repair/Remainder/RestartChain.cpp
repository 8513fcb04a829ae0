// The choice of a restart, and the shared chain of what follows each task under way.
#include "Repair/Remainder/RestartChain.h"

#include "Execution/Assessment.h"
#include "Pass/Declarations.h"

namespace hddl {

RestartChain::RestartChain(Model &model, const Situation &situation, bool mayKeep)
    : situation(situation), plan(situation.plan),
      firstOpen(firstUnexecuted(plan, situation.executed())), map(PlanMap::identity(model)),
      keepers(plan.nodes.size()) {
  assert(plan.isSequential(situation.model));
  if (mayKeep)
    addKeepers(model);
  if (firstOpen > 0 || mayKeep)
    addChoices(model);
  model.promoteConstants();
}

std::vector<TaskCall> RestartChain::unexecutedCalls(uint32_t from, uint32_t to) const {
  std::vector<TaskCall> calls;
  for (uint32_t node = from; node < to; node = plan.nodes[node].end)
    calls.push_back(keepers[node] ? TaskCall{keepers[node], {}, {}}
                                  : plan.callOf(plan.nodes[node].task));
  return calls;
}

TaskId RestartChain::addHelper(Model &model, const Twine &name) {
  Task task;
  task.name = name.str();
  return map.addTask(model, std::move(task));
}

MethodId RestartChain::addOption(Model &model, const Twine &name, TaskId task,
                                 std::vector<TaskCall> subtasks, MethodId origin) {
  Method method;
  method.name = name.str();
  method.head.task = task;
  method.subtasks = std::move(subtasks);
  return map.addMethod(model, std::move(method), origin);
}

void RestartChain::addKeepers(Model &model) {
  for (uint32_t node = plan.nodes.size(); node-- > std::max(firstOpen, 1U);) {
    if (plan.nodes[node].isAction())
      continue;
    std::string id = std::to_string(plan.nodes[node].label);
    TaskCall call = plan.callOf(plan.nodes[node].task);
    Task kept;
    kept.name = "kept" + id;
    TaskId asItWas = map.addTask(model, std::move(kept), {call.task, call.args});
    addOption(model, "as-before" + id, asItWas, unexecutedCalls(node + 1, plan.nodes[node].end),
              plan.nodes[node].method);
    keepers[node] = addHelper(model, "revisit" + id);
    addOption(model, "keep" + id, keepers[node], {{asItWas, {}, {}}});
    addOption(model, "redo" + id, keepers[node], {call});
  }
}

void RestartChain::addChoices(Model &model) {
  // `rest` is what follows the task at hand: its later siblings, then what follows its parent.
  std::vector<TaskCall> rest;
  uint32_t restFrom = plan.nodes.size();
  auto extendRest = [&](uint32_t from) {
    if (from == restFrom)
      return;
    std::vector<TaskCall> calls = unexecutedCalls(from, std::exchange(restFrom, from));
    llvm::append_range(calls, rest);
    std::string id = std::to_string(plan.nodes[from].label);
    rest = {{addHelper(model, "from" + id), {}, {}}};
    addOption(model, "go-on" + id, rest.front().task, std::move(calls));
  };

  TaskId top = addHelper(model, "repair");
  std::vector<std::pair<uint32_t, std::vector<TaskCall>>> restarts;
  for (NodeIndex node = 1; node < firstOpen; ++node) {
    if (!situation.progress().isUnderWay(node))
      continue;
    extendRest(plan.nodes[node].end);
    llvm::append_range(
        restarts.emplace_back(node, std::vector{plan.callOf(plan.nodes[node].task)}).second, rest);
  }
  extendRest(std::max(firstOpen, 1U));
  addOption(model, "resume", top, rest);
  for (auto &[node, calls] : llvm::reverse(restarts))
    restartOf[addOption(model, "restart" + Twine(plan.nodes[node].label), top, std::move(calls))] =
        node;

  Method anew = std::exchange(model.network, Method());
  model.network.subtasks = {{top, {}, {}}};
  if (firstOpen == 0) { // The root has not begun, so its parameters are free again.
    anew.name = "redo-root";
    anew.head.task = top;
    map.addMethod(model, std::move(anew));
  }
}

Plan RestartChain::decode(const Plan &solution) const {
  auto choice =
      solution.nodes.size() > 1 ? restartOf.find(solution.nodes[1].method) : restartOf.end();
  uint32_t from = choice != restartOf.end() ? choice->second : std::max(firstOpen, 1U);
  Plan fresh = map.decode(solution, nullptr);

  Plan repair;
  repair.tasks = plan.tasks;
  repair.nodes.assign(plan.nodes.begin(), plan.nodes.begin() + from);
  for (PlanNode node : llvm::drop_begin(fresh.nodes)) {
    node.task = repair.adopt(fresh.tasks, node.task);
    repair.nodes.push_back(node);
  }
  repair.linkSubtrees(situation.model);
  repair.skipTo(from, situation.executed());
  repair.listActions(plan.actions);
  return repair;
}

} // namespace hddl
