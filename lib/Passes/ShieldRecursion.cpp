// --shield-recursion. HyperTensioN cuts a recursion off in any state that it has met before, even
// for other arguments. That loses plans, above all along a replayed prefix. Its check passes over a
// call that a helper makes with a variable of its own; so a recursion that provably ends, and needs
// no check, is sent through such a helper.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include "Analysis/Needs.h"

namespace hddl {

static llvm::BitVector tasksBelow(const Model &model, const Hierarchy &hierarchy, TaskId top) {
  llvm::BitVector reached(model.tasks.size());
  for (std::vector<TaskId> pending = {top}; !pending.empty();) {
    TaskId task = pending.back();
    pending.pop_back();
    if (!reached.test(task.index))
      for (MethodId method : hierarchy.methodsOf(task))
        for (const TaskCall &subtask : model.methods[method].subtasks)
          pending.push_back(subtask.task);
    reached.set(task.index);
  }
  return reached;
}

/// Of `tasks`, those that can be done only finitely often. An action is such if it uses up a fact
/// that only such actions bring back; a compound task, if each of its methods has such a subtask.
static llvm::BitVector finiteTasks(const Model &model, const Hierarchy &hierarchy,
                                   const Needs &needs, const llvm::BitVector &tasks) {
  std::vector<int> achievers(2 * model.predicates.size());
  auto slot = [&](const Literal &literal) -> int & {
    return achievers[2 * literal.predicate.index + (literal.positive ? 0 : 1)];
  };
  auto count = [&](TaskId task, int sign) {
    for (const Effect &effect : model.tasks[task].effects)
      for (const Literal &literal : effect.literals())
        slot(literal) += sign;
  };
  for (unsigned task : tasks.set_bits())
    count(TaskId(task), 1);

  llvm::BitVector finite(model.tasks.size());
  auto isFinite = [&](TaskId task) {
    if (!model.tasks[task].isAction)
      return llvm::all_of(hierarchy.methodsOf(task), [&](MethodId method) {
        return llvm::any_of(model.methods[method].subtasks, [&](const TaskCall &subtask) {
          return finite.test(subtask.task.index);
        });
      });
    return llvm::any_of(model.tasks[task].effects, [&](const Effect &effect) {
      return effect.isUnconditional() && llvm::any_of(needs.of(task), [&](const Literal &need) {
               return llvm::is_contained(effect.literals(), need.negated()) && slot(need) == 0;
             });
    });
  };
  for (size_t before = None; before != finite.count();) {
    before = finite.count();
    for (unsigned task : tasks.set_bits())
      if (!finite.test(task) && isFinite(TaskId(task))) {
        finite.set(task);
        count(TaskId(task), -1);
      }
  }
  return finite;
}

static TaskId addShield(Editor editor, TaskId id) {
  Schema scope = editor.model.tasks[id];
  TaskCall helper = editor.addHelperTask("again-" + scope.name, scope, parametersAnd(scope, {}));
  TaskCall call{id, helper.args, {}};
  call.args.front() = scope.variables.add({"?same", scope.variables.front().type, {}});
  editor.addHelperMethod("repeat-" + scope.name, scope, helper,
                         Formula::of(Literal{{}, true, {call.args.front(), helper.args.front()}}),
                         {call});
  return helper.task;
}

static bool shieldRecursion(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  Hierarchy hierarchy(model, types, SymbolSet(model));
  Needs needs(model, hierarchy);
  std::vector<MethodId> ending;
  for (TaskId task : model.tasks.ids()) {
    if (!hierarchy.isRecursive(task) || model.tasks[task].arity == 0)
      continue;
    llvm::BitVector finite =
        finiteTasks(model, hierarchy, needs, tasksBelow(model, hierarchy, task));
    for (MethodId id : hierarchy.methodsOf(task)) {
      ArrayRef<TaskCall> subtasks = model.methods[id].subtasks;
      if (model.methods[id].isTotallyOrdered && !subtasks.empty() && subtasks.back().task == task &&
          llvm::any_of(subtasks.drop_back(),
                       [&](const TaskCall &each) { return finite.test(each.task.index); }))
        ending.push_back(id);
    }
  }
  IdVector<TaskId, TaskId> shields(model.tasks.size());
  for (MethodId id : ending) {
    TaskId task = model.methods[id].head.task;
    if (!shields[task])
      shields[task] = addShield({model, context.map}, task);
    model.methods[id].subtasks.back().task = shields[task];
  }
  return true;
}

const Pass ShieldRecursionPass = {.name = "shield-recursion",
                                  .summary = "Hide recursion that provably ends from cycle checks",
                                  .run = shieldRecursion};

} // namespace hddl
