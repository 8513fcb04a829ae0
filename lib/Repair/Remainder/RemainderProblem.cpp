// The helpers, and the way from a plan into the space and back.
#include "Repair/Remainder/RemainderProblem.h"

#include "Repair/Remainder/RestartChain.h"
#include "Repair/Labels.h"
#include "Repair/Remainder/EditedResidues.h"

namespace hddl {

MethodId addPlaceholder(Model &model, TaskId task) {
  Method method{Schema(model.tasks[task])};
  method.variables.resize(method.arity);
  method.name = model.methods.freshName("unplanned");
  method.head = {task, method.parameterTerms(), {}};
  method.precondition = Formula::constant(false);
  return model.methods.add(std::move(method));
}

static Residues updated(const Readings &tree, const Progress &progress, const Residues &outdated) {
  Residues result{{}, outdated.isComplete};
  for (const Residue &residue : outdated.all)
    if (std::optional<Residue> latest = updateResidue(tree, progress, residue))
      result.all.push_back(std::move(*latest));
  return result;
}

/// Those that leave no executed action in the tree.
static Residues shedding(const Readings &tree, const Progress &progress, Residues residues) {
  llvm::erase_if(residues.all, [&](const Residue &residue) {
    return llvm::any_of(residue.closed,
                        [&](NodeIndex child) { return tree.spans.last[child] != 0; });
  });
  for (Residue &residue : residues.all)
    for (NodeIndex child : residue.open)
      residue.mustShed.push_back(progress.hasBegun[child]);
  return residues;
}

ResumeSpace::ResumeSpace(Model &model, const Model &source, const Plan &plan,
                         const Execution &execution, bool mayKeep)
    : source(source), plan(plan), executed(execution.executed), helpers(plan.nodes.size()),
      shedders(plan.nodes.size()) {
  TypeIndex types(source);
  Readings tree(source, types, plan);
  Progress progress(tree, executed);
  restartsIfAnew = progress.isUnderWay;
  std::vector<uint32_t> starts = tree.starts();
  startFromCurrentState(model, plan, execution);

  Residues ofRoot = findResidues(tree, progress, starts, 0);
  if (plan.isOutdated())
    ofRoot = updated(tree, progress, ofRoot);
  bool mayShed = llvm::any_of(
      ofRoot.all, [](const Residue &each) { return llvm::is_contained(each.mustShed, true); });
  for (NodeIndex node = plan.nodes.size(); node-- > 1;) {
    bool isUnderWay = progress.isUnderWay[node];
    if (!isUnderWay && (!mayKeep || progress.isPast(node) || plan.nodes[node].isAction()))
      continue;
    Residues residues = findResidues(tree, progress, starts, node);
    if (isUnderWay && mayShed)
      shedders[node] = addHelper(model, node, true, shedding(tree, progress, residues));
    helpers[node] = addHelper(model, node, isUnderWay, std::move(residues));
  }
  helpers[0] = addHelper(model, 0, progress.isUnderWay[0], std::move(ofRoot));
  model.network = {};
  model.network.subtasks = {{helpers[0].task, {}, {}}};
  model.promoteConstants();
}

TaskCall ResumeSpace::originalCall(NodeIndex node) const {
  ArrayRef<ObjectId> args = plan.tasks.args(plan.nodes[node].task);
  return {plan.tasks.head(plan.nodes[node].task), Terms(args.begin(), args.end()), {}};
}

TaskCall ResumeSpace::callOf(const Residue &residue, size_t index) const {
  NodeIndex node = residue.open[index];
  if (node == None) {
    const TaskCall &added = source.network.subtasks[residue.openSlots[index]];
    return {added.task, added.args, {}};
  }
  TaskId helper = (residue.sheds(index) ? shedders : helpers)[node].task;
  return helper ? TaskCall{helper, {}, {}} : originalCall(node);
}

ResumeSpace::Helper ResumeSpace::addHelper(Model &model, NodeIndex node, bool isUnderWay,
                                           Residues residues) {
  std::string id = node == 0 ? "-root" : std::to_string(plan.nodes[node].label);
  // A root that has not begun has its parameters free again. One that has cannot restart.
  std::optional<Method> anew;
  if (node != 0)
    anew.emplace().subtasks = {originalCall(node)};
  else if (!isUnderWay)
    anew = model.network;

  Task task;
  task.name = model.tasks.freshName((isUnderWay ? "finish" : "revisit") + id);
  Helper helper{model.tasks.add(std::move(task)), {}};
  auto addChoice = [&](const Twine &name, Method method, Choice choice) {
    method.name = model.methods.freshName(name);
    method.head = {helper.task, {}, {}};
    MethodId added = model.methods.add(std::move(method));
    choices[added] = std::move(choice);
    return added;
  };
  isComplete &= residues.isComplete;
  for (Residue &residue : residues.all) {
    Method method;
    for (size_t index = 0; index < residue.open.size(); ++index)
      method.subtasks.push_back(callOf(residue, index));
    method.setOrderings(residue.orderings);
    MethodId added = addChoice((isUnderWay ? "resume" : "keep") + id, std::move(method),
                               {node, std::move(residue)});
    helper.unchanged = helper.unchanged ? helper.unchanged : added;
  }
  if (anew)
    addChoice((isUnderWay ? "restart" : "redo") + id, std::move(*anew), {node, std::nullopt});
  return helper;
}

std::optional<Plan> ResumeSpace::image(Model &model) const {
  Plan result;
  result.tasks = plan.tasks;
  result.nodes = {PlanNode::of({}, RootMethod)};
  // A node of the plan, or else a task that has to be planned.
  struct Pending {
    NodeIndex node;
    TaskCall unplanned = {};
  };
  std::vector<Pending> pending = {{helpers[0].unchanged ? 0 : None, {helpers[0].task, {}, {}}}};
  while (!pending.empty()) {
    auto [index, unplanned] = std::move(pending.back());
    pending.pop_back();
    if (index == None) {
      if (model.tasks[unplanned.task].isAction)
        return std::nullopt;
      result.nodes.push_back(
          PlanNode::of(result.tasks.intern(unplanned.task, valuesIn(unplanned.args, nullptr)),
                       addPlaceholder(model, unplanned.task)));
    } else if (const Helper &helper = helpers[index]; helper.task) {
      result.nodes.push_back(PlanNode::of(result.tasks.intern(helper.task, {}), helper.unchanged));
      const Residue &residue = *choices.find(helper.unchanged)->second.residue;
      for (size_t at = residue.open.size(); at-- > 0;)
        pending.push_back({residue.sheds(at) ? None : residue.open[at], callOf(residue, at)});
    } else {
      result.nodes.push_back(PlanNode::of(plan.nodes[index].task, plan.nodes[index].method));
      result.nodes.back().start = plan.nodes[index].start;
      for (NodeIndex child : llvm::to_vector<8>(llvm::reverse(plan.children(index))))
        pending.push_back({child});
    }
  }
  result.listLeaves(plan.actions);
  return result;
}

/// In an order in which the repair may list them.
SmallVector<ResumeSpace::Source>
ResumeSpace::childrenOf(const Choice &choice, const Readings &solved, NodeIndex node) const {
  const Residue &residue = *choice.residue;
  std::vector<std::pair<uint32_t, Source>> bySlot;
  for (auto [child, slot] : llvm::zip_equal(residue.closed, residue.closedSlots))
    bySlot.emplace_back(slot, Source{child});
  for (auto [child, index] : llvm::zip_equal(solved.plan.children(node), solved.any(node).slots))
    bySlot.emplace_back(residue.openSlots[index], Source{residue.open[index], child});
  // Only a new task can be open before a closed one.
  if (choice.node == 0 && source.network.isEdited)
    llvm::sort(bySlot, llvm::less_first());
  return llvm::to_vector(llvm::make_second_range(bySlot));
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
    node.method = node.task ? node.method : RootMethod;
    node.start = executed + from.start;
    node.restart = next.restarts      ? executed
                   : next.old == None ? None
                                      : plan.nodes[next.old].restart;
    repair.nodes.push_back(node);
    origins.push_back(node.isAction() ? None : next.old);
    if (choice && choice->residue)
      llvm::append_range(pending, llvm::reverse(childrenOf(*choice, solved, next.solved)));
    else
      for (NodeIndex child : llvm::reverse(children))
        pending.push_back({None, child});
  }
  repair.linkSubtrees(source);
  repair.deriveStarts();
  labelRepair(source, plan, executed, repair, std::move(origins));
  return repair;
}

} // namespace hddl
