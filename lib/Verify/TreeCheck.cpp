// Types, then the actions that the tree covers, then the methods.
#include "Verify/TreeCheck.h"

#include "IR/Printer.h"

namespace hddl {

static std::optional<Flaw> checkTypes(const Model &model, const TypeIndex &types, const Plan &plan,
                                      GroundTaskId task, SMLoc loc) {
  const Task &schema = model.tasks[plan.tasks.head(task)];
  for (auto [parameter, arg] : llvm::zip(schema.parameters(), plan.tasks.args(task)))
    if (!types.has(arg, parameter.type))
      return Fault{wordAt(loc), "in " + spell(model, plan.tasks, task) + ", '" +
                                    model.objects[arg].name + "' is not of type '" +
                                    model.types[parameter.type].name + "'"};
  return std::nullopt;
}

/// The first action that is no leaf, and that no later restart can have abandoned; or `None`.
static uint32_t firstStray(const Plan &plan) {
  uint32_t lastRestart = 0;
  for (const PlanNode &node : plan.nodes)
    if (node.restart != None)
      lastRestart = std::max(lastRestart, node.restart);
  for (uint32_t position : plan.abandonedActions())
    if (position >= lastRestart)
      return position;
  return None;
}

/// Under a total order the leaves spell the action list, but for the gaps before restarts.
static std::optional<Flaw> checkPlace(const Model &model, const Plan &plan, uint32_t index) {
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

std::optional<Flaw> checkTree(const Model &model, const TypeIndex &types, const Plan &plan) {
  for (const PlanAction &action : plan.actions)
    if (auto fault = checkTypes(model, types, plan, action.task, action.loc))
      return fault;
  for (const PlanNode &node : plan.nodes)
    if (node.task && !node.isAction())
      if (auto fault = checkTypes(model, types, plan, node.task, node.loc))
        return fault;
  if (plan.isFlat())
    return std::nullopt;

  const Method &network = model.method(plan.nodes[0].method);
  if (size_t listed = network.isEdited ? plan.children(0).size() : 0;
      network.isEdited && listed != network.subtasks.size())
    return Fault{wordAt(plan.nodes[0].loc),
                 "after the events there " +
                     std::string(network.subtasks.size() == 1 ? "is " : "are ") +
                     counted(network.subtasks.size(), "initial task") + ", but this line lists " +
                     std::to_string(listed)};

  bool spellsActions = plan.isSequential(model);
  for (NodeIndex index = 0; spellsActions && index < plan.nodes.size(); ++index)
    if (auto fault = checkPlace(model, plan, index))
      return fault;
  if (std::optional<Misplacement> misplaced = findMisplacement(model, types, plan, nullptr))
    return *misplaced;
  // A cancelled task may have left any action behind, which only the execution can tell.
  uint32_t stray = spellsActions               ? plan.positionBefore(plan.nodes.size())
                   : network.vacancies.empty() ? firstStray(plan)
                                               : None;
  if (stray < plan.actions.size())
    return Fault{wordAt(plan.actions[stray].loc),
                 describeAction(model, plan, stray) + " is not part of the tree"};
  return std::nullopt;
}

} // namespace hddl
