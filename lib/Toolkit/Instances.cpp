// Lays the tree along its actions, and solves each method's precondition where it is placed.
#include "Toolkit/Instances.h"

#include "Execution/History.h"
#include "Tree/Timeline.h"

namespace hddl {

/// By subtask. The IR has sorted them by their orderings.
static SmallVector<uint32_t> writtenIndices(const Method &method) {
  auto order = llvm::to_vector(llvm::seq<uint32_t>(0, method.subtasks.size()));
  llvm::stable_sort(order, [&](uint32_t a, uint32_t b) {
    return method.subtasks[a].range.Start.getPointer() <
           method.subtasks[b].range.Start.getPointer();
  });
  SmallVector<uint32_t> indices(order.size());
  for (auto [rank, slot] : llvm::enumerate(order))
    indices[slot] = method.subtasks[slot].number != None ? method.subtasks[slot].number : rank;
  return indices;
}

static Condition solverFor(const Method &method) {
  Condition condition(method);
  condition.require(method.precondition);
  condition.require(method.constraints);
  for (uint32_t index = 0; index < method.arity; ++index)
    condition.addOutput(VariableId(index));
  return condition;
}

std::vector<Instance> findInstances(const Situation &situation) {
  const Model &model = situation.model;
  const Plan &plan = situation.plan;
  const TypeIndex &types = situation.types();
  Interpreter &interpreter = situation.interpreter();
  std::vector<StateId> states = Trace(interpreter, plan, situation.execution).states;
  Placement placement = situation.placement();

  IdVector<MethodId, std::optional<Condition>> solvers(model.methods.size());
  std::vector<Instance> result(plan.nodes.size());
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    if (node.isAction())
      continue;
    const Method &method = model.method(node.method);
    SmallVector<uint32_t> indices = writtenIndices(method);
    Objects binding = bindingFor(method);
    for (NodeIndex child : plan.children(index)) {
      result[child].index = indices[placement.slots[child]];
      types.unify(method, method.subtasks[placement.slots[child]].args,
                  plan.tasks.args(plan.nodes[child].task), binding.data());
    }
    if (index == 0)
      continue;
    types.unify(method, method.head.args, plan.tasks.args(node.task), binding.data());
    Objects &arguments = result[index].arguments;
    arguments.assign(binding.begin(), binding.begin() + method.arity);
    if (!llvm::is_contained(arguments, ObjectId()))
      continue;
    std::optional<Condition> &solver = solvers[node.method];
    if (!solver)
      solver = solverFor(method);
    interpreter.world.restore(states[placement.starts[index]]);
    solver->forEach(interpreter.world, interpreter.now(), binding.data(), [&] {
      std::copy_n(binding.begin(), method.arity, arguments.begin());
      return false;
    });
  }
  return result;
}

} // namespace hddl
