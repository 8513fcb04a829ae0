// --prune: keeps what can be refined, from below, and can be reached, from above.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include "State/Interpreter.h"

namespace hddl {

static llvm::BitVector usableMethods(const Model &model) {
  TypeIndex types(model);
  llvm::BitVector usable(model.methods.size());
  IdVector<TaskId, SmallVector<MethodId, 2>> users(model.tasks.size());
  IdVector<MethodId, size_t> missing(model.methods.size());
  std::vector<TaskId> pending;
  llvm::BitVector refinable(model.tasks.size());
  auto accept = [&](MethodId id) {
    const Method &method = model.methods[id];
    if (method.precondition.isFalse() || method.constraints.isFalse() ||
        (model.hasProblem && !hasInstances(method, types)))
      return;
    usable.set(id.index);
    pending.push_back(method.head.task);
  };

  for (MethodId id : model.methods.ids()) {
    for (const TaskCall &subtask : model.methods[id].subtasks)
      users[subtask.task].push_back(id);
    if ((missing[id] = model.methods[id].subtasks.size()) == 0)
      accept(id);
  }
  for (TaskId id : model.tasks.ids())
    if (model.tasks[id].isAction && !model.tasks[id].precondition.isFalse())
      pending.push_back(id);
  while (!pending.empty()) {
    TaskId task = pending.back();
    pending.pop_back();
    if (!refinable.test(task.index))
      for (MethodId user : users[task])
        if (--missing[user] == 0)
          accept(user);
    refinable.set(task.index);
  }
  return usable;
}

/// Without a problem, any task may be asked for.
static llvm::BitVector reachableTasks(const Model &model, const llvm::BitVector &usable) {
  llvm::BitVector reached(model.tasks.size(), !model.hasProblem);
  auto methods = model.methodsByTask();
  for (std::vector<const Method *> pending = {&model.network}; !pending.empty();) {
    const Method &method = *pending.back();
    pending.pop_back();
    for (const TaskCall &subtask : method.subtasks) {
      if (!reached.test(subtask.task.index))
        for (MethodId id : methods[subtask.task])
          if (usable.test(id.index))
            pending.push_back(&model.methods[id]);
      reached.set(subtask.task.index);
    }
  }
  return reached;
}

static bool prune(PassContext &context) {
  Model &model = context.model;
  llvm::BitVector usable = usableMethods(model), reached = reachableTasks(model, usable);
  auto tasks = std::exchange(model.tasks, {});
  auto methods = std::exchange(model.methods, {});
  PlanMap before = std::exchange(context.map, {});

  IdVector<TaskId, TaskId> renamed(tasks.size());
  for (TaskId id : tasks.ids())
    if (reached.test(id.index))
      renamed[id] = context.map.addTask(model, std::move(tasks[id]), before.tasks[id]);
  for (MethodId id : methods.ids())
    if (usable.test(id.index) && reached.test(methods[id].head.task.index))
      context.map.addMethod(model, std::move(methods[id]), before.methods[id]);
  model.forEachNetwork([&](Method &method) {
    if (method.head.task)
      method.head.task = renamed[method.head.task];
    for (TaskCall &subtask : method.subtasks)
      subtask.task = renamed[subtask.task];
  });
  return true;
}

const Pass PrunePass = {
    .name = "prune", .summary = "Remove what is unreachable or cannot be refined", .run = prune};

} // namespace hddl
