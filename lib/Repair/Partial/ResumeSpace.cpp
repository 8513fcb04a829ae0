// The helpers, and the way from a plan into the space and back.
#include "Repair/Partial/ResumeSpace.h"

#include "Passes/RestartSpace.h"
#include "Repair/Labels.h"

namespace hddl {

ResumeSpace::ResumeSpace(Model &model, const Model &source, const Plan &plan,
                         const Execution &execution, bool mayKeep)
    : source(source), plan(plan), executed(execution.executed), helpers(plan.nodes.size()),
      unchanged(plan.nodes.size()) {
  TypeIndex types(source);
  Readings tree(source, types, plan);
  Progress progress(tree, executed);
  restartsIfAnew = progress.isUnderWay;
  std::vector<uint32_t> starts = tree.starts();
  startFromCurrentState(model, plan, execution);
  for (NodeIndex node = plan.nodes.size(); node-- > 0;)
    if (node == 0 || progress.isUnderWay[node] ||
        (mayKeep && !progress.isPast(node) && !plan.nodes[node].isAction()))
      addHelper(model, node, progress.isUnderWay[node], findResidues(tree, progress, starts, node));
  model.network = {};
  model.network.subtasks = {callOf(0)};
  model.promoteConstants();
}

TaskCall ResumeSpace::callOf(NodeIndex node) const {
  if (helpers[node])
    return {helpers[node], {}, {}};
  ArrayRef<ObjectId> args = plan.tasks.args(plan.nodes[node].task);
  return {plan.tasks.head(plan.nodes[node].task), Terms(args.begin(), args.end()), {}};
}

void ResumeSpace::addHelper(Model &model, NodeIndex node, bool isUnderWay, Residues residues) {
  std::string id = node == 0 ? "-root" : std::to_string(plan.nodes[node].label);
  // A root that has not begun has its parameters free again. One that has cannot restart.
  std::optional<Method> anew;
  if (node != 0)
    anew.emplace().subtasks = {callOf(node)};
  else if (!isUnderWay)
    anew = model.network;

  Task helper;
  helper.name = model.tasks.freshName((isUnderWay ? "finish" : "revisit") + id);
  helpers[node] = model.tasks.add(std::move(helper));
  auto addChoice = [&](const Twine &name, Method method, Choice choice) {
    method.name = model.methods.freshName(name);
    method.head = callOf(node);
    MethodId added = model.methods.add(std::move(method));
    choices[added] = std::move(choice);
    unchanged[node] = unchanged[node] ? unchanged[node] : added;
  };
  isComplete &= residues.isComplete;
  for (Residue &residue : residues.all) {
    Method method;
    for (NodeIndex child : residue.open)
      method.subtasks.push_back(callOf(child));
    method.setOrderings(residue.orderings);
    addChoice((isUnderWay ? "resume" : "keep") + id, std::move(method), {node, std::move(residue)});
  }
  if (anew)
    addChoice((isUnderWay ? "restart" : "redo") + id, std::move(*anew), {node, std::nullopt});
}

Plan ResumeSpace::image() const {
  Plan result;
  result.tasks = plan.tasks;
  result.actions.assign(plan.actions.begin() + executed, plan.actions.end());
  result.nodes = {PlanNode::of({}, RootMethod)};
  for (std::vector<NodeIndex> pending = {0}; !pending.empty();) {
    NodeIndex index = pending.back();
    pending.pop_back();
    const PlanNode &node = plan.nodes[index];
    if (helpers[index]) {
      result.nodes.push_back(
          PlanNode::of(result.tasks.intern(helpers[index], {}), unchanged[index]));
      llvm::append_range(pending,
                         llvm::reverse(choices.find(unchanged[index])->second.residue->open));
      continue;
    }
    result.nodes.push_back(PlanNode::of(node.task, node.method));
    result.nodes.back().start = node.isAction() ? node.start - executed : 0;
    llvm::append_range(pending, llvm::reverse(plan.children(index)));
  }
  return result;
}

Plan ResumeSpace::decode(const Model &model, const Plan &solution) const {
  TypeIndex types(model);
  Readings solved(model, types, solution);
  Plan repair;
  repair.tasks = plan.tasks;
  auto translate = [&](GroundTaskId task) {
    return repair.tasks.intern(solution.tasks.head(task), solution.tasks.args(task));
  };
  repair.actions.assign(plan.actions.begin(), plan.actions.begin() + executed);
  for (const PlanAction &action : solution.actions)
    repair.actions.push_back({translate(action.task)});

  // A node of the repair comes from the plan, from the solution, or from both.
  struct Source {
    NodeIndex old = None, solved = None;
    bool restarts = false;
  };
  std::vector<NodeIndex> origins;
  for (SmallVector<Source> pending = {{0, 1}}; !pending.empty();) {
    Source next = pending.pop_back_val();
    if (next.solved == None) {
      for (NodeIndex node = next.old; node < plan.nodes[next.old].end; ++node) {
        repair.nodes.push_back(plan.nodes[node]);
        origins.push_back(node);
      }
      continue;
    }
    const PlanNode &from = solution.nodes[next.solved];
    SmallVector<NodeIndex, 8> children = solution.children(next.solved);
    auto found =
        from.method && from.method != RootMethod ? choices.find(from.method) : choices.end();
    const Choice *choice = found == choices.end() ? nullptr : &found->second;
    if (choice && !choice->residue && choice->node != 0) {
      pending.push_back({choice->node, children.front(), restartsIfAnew[choice->node]});
      continue;
    }

    PlanNode node =
        choice ? plan.nodes[choice->node] : PlanNode::of(translate(from.task), from.method);
    node.start = executed + from.start;
    node.restart = next.restarts      ? executed
                   : next.old == None ? None
                                      : plan.nodes[next.old].restart;
    repair.nodes.push_back(node);
    origins.push_back(node.isAction() ? None : next.old);
    const Residue *residue = choice && choice->residue ? &*choice->residue : nullptr;
    std::vector<uint32_t> slots = residue ? solved.any(next.solved).slots : std::vector<uint32_t>();
    for (size_t index = children.size(); index-- > 0;)
      pending.push_back({residue ? residue->open[slots[index]] : None, children[index]});
    if (residue)
      for (NodeIndex closed : llvm::reverse(residue->closed))
        pending.push_back({closed});
  }
  repair.linkSubtrees(source);
  repair.deriveStarts();
  labelRepair(source, plan, executed, repair, std::move(origins));
  return repair;
}

} // namespace hddl
