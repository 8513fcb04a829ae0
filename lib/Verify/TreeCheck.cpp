// One pass over the nodes in preorder.
#include "Verify/TreeCheck.h"

#include "IR/Printer.h"
#include "State/Interpreter.h"

namespace hddl {

static std::optional<Fault> checkTypes(const Model &model, const TypeIndex &types, const Plan &plan,
                                       GroundTaskId task, SMLoc loc) {
  const Task &schema = model.tasks[plan.tasks.head(task)];
  for (auto [parameter, arg] : llvm::zip(schema.parameters(), plan.tasks.args(task)))
    if (!types.has(arg, parameter.type))
      return Fault{wordAt(loc), "in " + spell(model, plan.tasks, task) + ", '" +
                                    model.objects[arg].name + "' is not of type '" +
                                    model.types[parameter.type].name + "'"};
  return std::nullopt;
}

static std::optional<Fault> checkMethod(const Model &model, const TypeIndex &types,
                                        const Plan &plan, uint32_t index) {
  uint32_t mismatch = None;
  Objects binding = bindMethod(model, types, plan, index, &mismatch);
  if (mismatch == None)
    return std::nullopt;
  const Method &method = model.method(plan.nodes[index].method);
  auto children = plan.children(index);
  size_t slot = llvm::find(children, mismatch) - children.begin();
  const TaskCall &call = mismatch == index ? method.head : method.subtasks[slot];
  std::string wanted = "(" + model.tasks[call.task].name;
  for (Term arg : call.args) {
    ObjectId value = arg.valueIn(binding.data());
    wanted += " " + (value ? model.objects[value].name : method.variables[arg.variable()].name);
  }
  return Fault{wordAt(plan.nodes[index].loc),
               describeNode(model, plan, mismatch) + " does not fit " + describeMethod(method) +
                   (mismatch == index ? ", which decomposes "
                                      : ", whose subtask " + std::to_string(slot + 1) + " is ") +
                   wanted + ")"};
}

static std::optional<Fault> checkPlace(const Model &model, const Plan &plan, uint32_t index) {
  const PlanNode &node = plan.nodes[index];
  uint32_t cursor = plan.positionBefore(index);
  if (node.isAction() && node.start != cursor)
    return Fault{wordAt(node.loc), describeNode(model, plan, index) + " is number " +
                                       std::to_string(node.start + 1) +
                                       " in the action list, but number " +
                                       std::to_string(cursor + 1) + " in the tree"};
  if (node.start < cursor)
    return Fault{wordAt(node.loc), describeNode(model, plan, index) + " restarts after " +
                                       counted(node.start, "action") + ", before it has begun"};
  return std::nullopt;
}

std::optional<Fault> checkTree(const Model &model, const TypeIndex &types, const Plan &plan) {
  for (const PlanAction &action : plan.actions)
    if (auto fault = checkTypes(model, types, plan, action.task, action.loc))
      return fault;
  for (const PlanNode &node : plan.nodes)
    if (node.task && !node.isAction())
      if (auto fault = checkTypes(model, types, plan, node.task, node.loc))
        return fault;
  if (plan.isFlat() || model.firstPartialOrder())
    return std::nullopt;

  for (uint32_t index = 0; index < plan.nodes.size(); ++index) {
    if (auto fault = checkPlace(model, plan, index))
      return fault;
    if (!plan.nodes[index].isAction())
      if (auto fault = checkMethod(model, types, plan, index))
        return fault;
  }
  uint32_t covered = plan.positionBefore(plan.nodes.size());
  if (covered < plan.actions.size())
    return Fault{wordAt(plan.actions[covered].loc),
                 describeAction(model, plan, covered) + " is not part of the tree"};
  return std::nullopt;
}

} // namespace hddl
