// The helpers, and the way from a plan into the problem and back.
#include "Repair/Remainder/RemainderProblem.h"

#include "IR/Printer.h"
#include "Repair/Labels.h"

namespace hddl {

RemainderProblem::RemainderProblem(Model &model, Remainder given, Root root)
    : remainder(std::move(given)) {
  const Remainder::Choice &top = remainder.choices.back();
  assert(top.node == 0 && (root == Root::Helper || top.resumptions.size() == 1));
  for (const Remainder::Choice &choice :
       ArrayRef(remainder.choices).drop_back(root == Root::Helper ? 0 : 1))
    addHelper(model, choice);
  if (root == Root::Helper) {
    model.network = {};
    model.network.subtasks = {callOf(rootPart)};
  } else {
    model.network = methodOf(top.resumptions.front());
    options[RootMethod] = {&top, &top.resumptions.front()};
  }
  model.promoteConstants();
}

TaskCall RemainderProblem::callOf(const Remainder::Part &part) const {
  if (part.node == None)
    return part.call;
  TaskId helper = helperOf(part).task;
  return helper ? TaskCall{helper} : remainder.tree.callOf(remainder.tree.nodes[part.node].task);
}

Method RemainderProblem::methodOf(const Remainder::Resumption &resumption) const {
  Method method;
  for (const Remainder::Part &part : resumption.open)
    method.subtasks.push_back(callOf(part));
  assert(llvm::all_of(resumption.orderings, [](auto pair) { return pair.first < pair.second; }) &&
         "the subtasks must keep the indices of their parts");
  method.setOrderings(resumption.orderings);
  return method;
}

void RemainderProblem::addHelper(Model &model, const Remainder::Choice &choice) {
  const PlanNode &node = remainder.tree.nodes[choice.node];
  std::string id = choice.node == 0 ? "-root" : std::to_string(node.label);
  Helper helper{
      model.tasks.add({{model.tasks.freshName((choice.isUnderWay ? "finish" : "revisit") + id)}})};
  auto addOption = [&](const Twine &name, Method method, const Remainder::Resumption *resumption) {
    method.name = model.methods.freshName(name);
    method.head = {helper.task};
    MethodId added = model.methods.add(std::move(method));
    options[added] = {&choice, resumption};
    return added;
  };

  for (const Remainder::Resumption &resumption : choice.resumptions) {
    MethodId added =
        addOption((choice.isUnderWay ? "resume" : "keep") + id, methodOf(resumption), &resumption);
    helper.unchanged = helper.unchanged ? helper.unchanged : added;
  }
  // A root that has not begun has its parameters free again. One that has cannot restart.
  if (choice.node != 0)
    addOption((choice.isUnderWay ? "restart" : "redo") + id,
              {.subtasks = {remainder.tree.callOf(node.task)}}, nullptr);
  else if (!choice.isUnderWay)
    addOption("redo" + id, model.network, nullptr);
  helpers[{choice.node, unsigned(choice.abandons)}] = helper;
}

/// Wraps `call` first if it is an action.
MethodId RemainderProblem::placeholderFor(Model &model, TaskCall &call) {
  auto addMethod = [&](const Twine &name, TaskId task) -> Method & {
    Method method{Schema(model.tasks[task])};
    method.variables.resize(method.arity);
    method.name = model.methods.freshName(name);
    method.head = {task, method.parameterTerms()};
    return model.methods[model.methods.add(std::move(method))];
  };
  if (TaskId action = call.task; model.tasks[action].isAction) {
    TaskId &wrapper = wrapperOf[action];
    if (!wrapper) {
      Task task{Schema(model.tasks[action])};
      task.name = model.tasks.freshName("new-" + task.name);
      wrapper = model.tasks.add(std::move(task));
      addMethod("run", wrapper).subtasks = {{action, model.tasks[action].parameterTerms()}};
    }
    call.task = wrapper;
  }
  auto [known, isNew] = placeholders.try_emplace(call.task, model.methods.size());
  if (isNew)
    addMethod("unplanned", call.task).precondition = Formula::constant(false);
  return known->second;
}

Plan RemainderProblem::makeDraft(Model &model) {
  const Plan &tree = remainder.tree;
  Plan draft;
  draft.tasks = tree.tasks;
  draft.nodes = {PlanNode::of({}, RootMethod)};

  // Each part, with the method whose subtask it is and its index there.
  SmallVector<std::tuple<const Remainder::Part *, MethodId, size_t>> pending;
  auto resume = [&](MethodId method) {
    ArrayRef<Remainder::Part> open = options.at(method).resumption->open;
    for (size_t index = open.size(); index-- > 0;)
      pending.emplace_back(&open[index], method, index);
  };
  if (options.contains(RootMethod))
    resume(RootMethod);
  else
    pending.emplace_back(&rootPart, RootMethod, 0);

  while (!pending.empty()) {
    auto [part, parent, index] = pending.pop_back_val();
    Helper helper = helperOf(*part);
    if (part->node == None || part->mustAbandon || part->isMoved ||
        (helper.task && !helper.unchanged)) {
      TaskCall call = callOf(*part);
      MethodId placeholder = placeholderFor(model, call);
      (parent == RootMethod ? model.network : model.methods[parent]).subtasks[index] = call;
      draft.nodes.push_back(
          PlanNode::of(draft.tasks.intern(call.task, valuesIn(call.args, nullptr)), placeholder));
    } else if (helper.task) {
      draft.nodes.push_back(
          {draft.tasks.intern(helper.task, {}), helper.unchanged, tree.nodes[part->node].label});
      resume(helper.unchanged);
    } else {
      for (const PlanNode &node : tree.subtree(part->node))
        draft.nodes.push_back({node.task, node.method, node.label, None, node.start});
    }
  }
  draft.listLeaves(tree.actions);
  draft.linkSubtrees(model);
  draft.deriveStarts();
  return draft;
}

std::vector<Revision> RemainderProblem::decode(const Situation &solved) const {
  const Plan &solution = solved.plan;
  std::optional<Placement> placement;
  // Which of two equal subtasks a child is may decide whether its method applies.
  auto slotsOf = [&](NodeIndex node) {
    if (!isAmbiguous(solved.model.method(solution.nodes[node].method)))
      return solved.readings().any(node).slots;
    if (!placement)
      placement = solved.placement();
    std::vector<uint32_t> slots;
    for (NodeIndex child : solution.children(node))
      slots.push_back(placement->slots[child]);
    return slots;
  };

  std::vector<Revision> revisions;
  SmallVector<Revision> pending = {
      {Revision::Kind::Replace, &rootPart, options.contains(RootMethod) ? 0U : 1U}};
  while (!pending.empty()) {
    Revision &revision = revisions.emplace_back(pending.pop_back_val());
    if (revision.kind == Revision::Kind::Keep)
      continue;
    NodeIndex node = revision.solved;
    auto option = options.find(solution.nodes[node].method);
    if (option == options.end()) {
      TaskId wrapper = wrapperOf.lookup(callOf(*revision.part).task);
      revision.solved += wrapper == solution.tasks.head(solution.nodes[node].task) ? 1 : 0;
      continue;
    }
    auto [choice, resumption] = option->second;
    assert(choice->node == revision.part->node && "a helper stands for its own part");
    if (!resumption) {
      revision.kind = choice->isUnderWay ? Revision::Kind::Restart : Revision::Kind::Replace;
      revision.solved += choice->node == 0 ? 0 : 1;
      continue;
    }

    revision.kind = Revision::Kind::Resume;
    SmallVector<Revision> parts;
    for (const Remainder::Part &part : resumption->finished)
      parts.push_back({Revision::Kind::Keep, &part, None, choice->node == 0});
    for (auto [child, index] : llvm::zip_equal(solution.children(node), slotsOf(node)))
      parts.push_back(
          {Revision::Kind::Replace, &resumption->open[index], child, choice->node == 0});
    if (!resumption->isFinishedFirst)
      llvm::sort(parts,
                 [](const Revision &a, const Revision &b) { return a.part->slot < b.part->slot; });
    llvm::append_range(pending, llvm::reverse(parts));
  }
  return revisions;
}

void RemainderProblem::disguiseHelpers(Model &model, Plan &solution) const {
  const Plan &tree = remainder.tree;
  for (const auto &[id, option] : options) {
    if (id == RootMethod)
      continue;
    Method &method = model.methods[id];
    method.name = option.resumption ? "under way" : "from the start";
    model.tasks[method.head.task].name =
        StringRef(spell(model, tree.tasks, tree.nodes[option.choice->node].task))
            .drop_front()
            .drop_back();
  }
  for (PlanNode &node : solution.nodes)
    if (auto option = options.find(node.method);
        option != options.end() && !option->second.resumption)
      node.restart = 0;
}

Plan revisePlan(const Situation &situation, ArrayRef<Revision> revisions, const Plan &solution) {
  const Plan &plan = situation.plan;
  uint32_t executed = situation.executed();
  assert(!revisions.empty() && revisions.front().part->node == 0 && "the root comes first");
  Plan repair;
  repair.tasks = plan.tasks;
  repair.actions.assign(plan.actions.begin(), plan.actions.begin() + executed);
  for (const PlanAction &action : solution.actions)
    repair.actions.push_back({repair.adopt(solution.tasks, action.task)});

  std::vector<NodeIndex> origins; // By node of the repair: the node of the plan that it is.
  RootRecord record;
  for (const Revision &revision : revisions) {
    NodeIndex old = revision.part->node, top = repair.nodes.size();
    if (revision.isInitialTask) {
      record.numbers.push_back(situation.model.network.subtasks[revision.part->slot].number);
      record.isPast.push_back(revision.kind == Revision::Kind::Keep);
    }
    if (revision.kind == Revision::Kind::Keep || revision.kind == Revision::Kind::Resume) {
      for (NodeIndex node :
           llvm::seq(old, revision.kind == Revision::Kind::Keep ? plan.nodes[old].end : old + 1)) {
        repair.nodes.push_back(plan.nodes[node]);
        origins.push_back(node);
      }
      continue;
    }
    for (const PlanNode &node : solution.subtree(revision.solved)) {
      bool isRoot = repair.nodes.empty();
      repair.nodes.push_back({isRoot ? GroundTaskId() : repair.adopt(solution.tasks, node.task),
                              node.method, None, None, executed + node.start});
    }
    origins.resize(repair.nodes.size(), None);
    if (old != None && !plan.nodes[old].isAction()) {
      origins[top] = old;
      repair.nodes[top].restart =
          revision.kind == Revision::Kind::Restart ? executed : plan.nodes[old].restart;
    }
  }
  repair.nodes[0].method = RootMethod;
  repair.linkSubtrees(situation.model);
  repair.deriveStarts();
  if (situation.model.network.isEdited && revisions.front().kind == Revision::Kind::Resume)
    repair.record = std::move(record);
  // The id of a task with a past says that the repair keeps that past, so no new task may take it.
  std::vector<bool> hasPast;
  for (auto [index, node] : llvm::enumerate(plan.nodes))
    hasPast.push_back(situation.progress().mayBePast(index) || node.restart != None);
  labelRepair(situation.model, plan, executed, repair, std::move(origins), std::move(hasPast));
  return repair;
}

} // namespace hddl
