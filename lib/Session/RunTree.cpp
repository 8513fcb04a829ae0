// Advancing only marks nodes. Tidying closes what is past, and shortens chains.
#include "Session/RunTree.h"

#include "Execution/Progress.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

/// Of a chain, this many of the innermost tasks can restart without a look at the whole past.
static constexpr unsigned KeptOfChain = 8;

RunTree::RunTree(const Model &model, const Plan &plan, uint32_t executed)
    : done(plan.actions.begin(), plan.actions.begin() + executed), doneLeaves(executed),
      ahead(plan.actions.begin() + executed, plan.actions.end()), aheadLeaves(ahead.size()) {
  table = plan.tasks;
  TypeIndex types(model);
  Readings tree(model, types, plan);
  Progress progress(tree, executed);
  std::vector<RunNodeId> ids(plan.nodes.size());
  nodes.reserve(ids.size());
  copySubtree(tree, 0, ids);
  for (auto [index, id] : llvm::enumerate(ids)) {
    assert(id.index == index);
    RunNode &node = nodes[id];
    node.restart = plan.nodes[index].restart;
    node.hasBegun = index == 0 || progress.hasBegun[index];
    node.hasRun = tree.spans.first[index] < executed;
    if (node.isAction())
      (node.hasRun ? doneLeaves[node.position] : aheadLeaves[node.position - executed]) = id;
    llvm::erase_if(node.open, [&](RunNodeId child) {
      return progress.isOvertaken[child.index] || progress.precedesCancelled[child.index];
    });
  }

  const Method &network = model.method(plan.nodes[0].method);
  for (RunNodeId child : nodes[Root].children) {
    uint32_t place = nodes[child].slot = network.subtasks[nodes[child].slot].place;
    byPlace.resize(std::max<size_t>(byPlace.size(), place + 1));
    byPlace[place] = child;
  }
  llvm::sort(nodes[Root].open,
             [&](RunNodeId a, RunNodeId b) { return nodes[a].slot < nodes[b].slot; });
  for (PlanAction &action : llvm::concat<PlanAction>(done, ahead))
    action.loc = {};
}

RunNodeId RunTree::allocate() {
  if (!firstFree)
    return nodes.add({});
  RunNodeId id = std::exchange(firstFree, nodes[firstFree].parent);
  nodes[id] = {};
  return id;
}

void RunTree::release(RunNodeId top) noexcept {
  // The nodes that wait are linked by `shortcut`, since nothing may be allocated here.
  nodes[top].shortcut = {};
  for (RunNodeId id = top; id;) {
    RunNode &node = nodes[id];
    RunNodeId next = node.shortcut;
    for (RunNodeId child : node.children)
      nodes[child].shortcut = std::exchange(next, child);
    if (node.isExecutedAction())
      doneLeaves[node.position] = {};
    node.parent = std::exchange(firstFree, id);
    id = next;
  }
}

void RunTree::copySubtree(const Readings &tree, NodeIndex top, std::vector<RunNodeId> &ids) {
  const Plan &plan = tree.plan;
  for (NodeIndex index = top; index < plan.nodes[top].end; ++index)
    ids[index] = allocate();
  for (NodeIndex index = top; index < plan.nodes[top].end; ++index) {
    const PlanNode &from = plan.nodes[index];
    RunNode &node = nodes[ids[index]];
    if (from.task)
      node.task = table.intern(plan.tasks.head(from.task), plan.tasks.args(from.task));
    node.method = from.task ? from.method : RootMethod;
    node.label = from.label;
    node.position = from.isAction() ? from.start : None;
    if (from.isAction())
      continue;
    SmallVector<NodeIndex, 8> children = plan.children(index);
    node.open.resize(children.size());
    for (auto [child, slot] : llvm::zip_equal(children, tree.any(index).slots)) {
      node.children.push_back(node.open[slot] = ids[child]);
      nodes[ids[child]].parent = ids[index];
      nodes[ids[child]].slot = slot;
    }
  }
}

bool RunTree::hasRunOut(RunNodeId id) const {
  while (id && nodes[id].hasBegun && nodes[id].open.size() == 1)
    id = nodes[id].shortcut ? nodes[id].shortcut : nodes[id].open.front();
  return id && nodes[id].isExecutedAction();
}

RunNodeId RunTree::taskEndedBy(uint32_t position) const {
  constexpr unsigned MaxLooked = 256;
  RunNodeId widest;
  unsigned looked = 0;
  for (RunNodeId id = doneLeaves[position]; id && nodes[id].parent != Root; id = widest) {
    SmallVector<RunNodeId, 2> pending(nodes[nodes[id].parent].children);
    llvm::erase(pending, id);
    while (!pending.empty()) {
      const RunNode &other = nodes[pending.pop_back_val()];
      if (++looked > MaxLooked || (other.isAction() && other.position > position))
        return widest;
      pending.append(other.children);
    }
    widest = nodes[id].parent;
    if (++looked > MaxLooked)
      break;
  }
  return widest;
}

void RunTree::advance(const Model &model, const InitialTasks &initialTasks) {
  assert(cursor < ahead.size());
  if (stepsUntilTidy == 0)
    tidy(model, initialTasks);
  makeRoom(done);
  makeRoom(doneLeaves);
  --stepsUntilTidy;
  done.push_back(ahead[cursor]);
  doneLeaves.push_back(aheadLeaves[cursor++]);
  for (RunNodeId id = doneLeaves.back(); id && !nodes[id].hasRun; id = nodes[id].parent)
    nodes[id].hasRun = nodes[id].hasBegun = true;
}

void RunTree::closeOvertaken(const Model &model, RunNode &node) {
  const Method &method = model.methods[node.method];
  SmallVector<bool, 16> hasRun(method.subtasks.size()), isOvertaken(hasRun);
  for (RunNodeId child : node.open)
    hasRun[nodes[child].slot] = nodes[child].hasRun;
  for (auto pairs = method.orderingPairs(); auto [earlier, later] : llvm::reverse(pairs))
    isOvertaken[earlier] |= hasRun[later] || isOvertaken[later];
  llvm::erase_if(node.open, [&](RunNodeId child) { return isOvertaken[nodes[child].slot]; });
}

void RunTree::closeOvertakenInitialTasks(const InitialTasks &initialTasks) {
  // The first time, what is closed already has not been looked behind yet.
  ArrayRef<RunNodeId> unvisited = hasBeenTidied ? nodes[Root].open : nodes[Root].children;
  llvm::DenseSet<uint32_t> open, overtaken;
  SmallVector<uint32_t> pending;
  for (RunNodeId child : unvisited) {
    open.insert(nodes[child].slot);
    if (nodes[child].hasRun)
      pending.append(initialTasks[nodes[child].slot].earlier);
  }
  while (!pending.empty()) {
    uint32_t place = pending.pop_back_val();
    bool isLacking = !initialTask(place);
    if ((!isLacking && !open.contains(place)) || !overtaken.insert(place).second)
      continue;
    if (isLacking && !initialTasks[place].isCancelled() && !llvm::is_contained(passed, place))
      passed.push_back(place);
    pending.append(initialTasks[place].earlier);
  }
  llvm::erase_if(nodes[Root].open,
                 [&](RunNodeId child) { return overtaken.contains(nodes[child].slot); });
  hasBeenTidied = true;
}

bool RunTree::isFinished(RunNodeId id) const {
  const RunNode &node = nodes[id];
  if (node.isAction())
    return node.position + 1 < done.size();
  return node.hasBegun && nodes[node.shortcut ? node.shortcut : id].open.empty();
}

bool RunTree::passesThrough(RunNodeId id) const {
  const RunNode &node = nodes[id];
  return id != Root && node.open.size() == 1 && nodes[node.open.front()].hasBegun &&
         !nodes[node.open.front()].isAction();
}

/// Returns the end of the chain. The shortcut leads to the parent of the tasks that are kept, which
/// no graft can remove. Where it leads depends on the tree alone, and not on when it was tidied.
RunNodeId RunTree::shorten(RunNodeId top) {
  RunNodeId end = top;
  while (nodes[end].shortcut || passesThrough(end))
    end = nodes[end].shortcut ? nodes[end].shortcut : nodes[end].open.front();
  RunNodeId target = end;
  for (unsigned kept = 0; kept < KeptOfChain && target != top; ++kept)
    nodes[target = nodes[target].parent].shortcut = {};
  if (target != top)
    nodes[top].shortcut = target;
  return end;
}

void RunTree::tidy(const Model &model, const InitialTasks &initialTasks) {
  size_t work = 0;
  auto addBegunChildren = [&](RunNodeId id, SmallVectorImpl<RunNodeId> &list) {
    work += 1 + nodes[id].open.size();
    for (RunNodeId child : nodes[id].open)
      if (nodes[child].hasBegun && !nodes[child].isAction())
        list.push_back(child);
  };
  closeOvertakenInitialTasks(initialTasks);
  SmallVector<RunNodeId, 32> begun = {Root};
  for (size_t next = 0; next < begun.size(); ++next) {
    RunNodeId id = begun[next];
    if (nodes[id].shortcut) {
      begun.push_back(nodes[id].shortcut);
      continue;
    }
    if (id != Root)
      closeOvertaken(model, nodes[id]);
    addBegunChildren(id, begun);
  }
  for (RunNodeId id : llvm::reverse(begun)) {
    RunNode &node = nodes[id];
    if (node.shortcut && isFinished(node.shortcut))
      node.open.clear(), node.shortcut = {};
    else if (!node.shortcut)
      llvm::erase_if(node.open, [&](RunNodeId child) { return isFinished(child); });
  }
  for (begun = {Root}; !begun.empty();)
    addBegunChildren(shorten(begun.pop_back_val()), begun);
  // Each step pays for a few nodes, and little that is past is ever left open.
  constexpr size_t MinSteps = 32, NodesPerStep = 8;
  stepsUntilTidy = MinSteps + work / NodesPerStep;
}

Plan RunTree::toPlan(const std::vector<uint32_t> *order) const {
  Plan plan;
  // Tasks are numbered as the reader of the plan's text would number them.
  IdVector<GroundTaskId, GroundTaskId> renumbered(table.size());
  auto renumber = [&](GroundTaskId task) {
    if (task && !renumbered[task])
      renumbered[task] = plan.tasks.intern(table.head(task), table.args(task));
    return task ? renumbered[task] : task;
  };
  for (ArrayRef<PlanAction> part : {executed(), remaining()})
    for (const PlanAction &action : part)
      plan.actions.push_back({renumber(action.task), action.label, {}});

  std::vector<RunNodeId> initial(nodes[Root].children.begin(), nodes[Root].children.end());
  if (order) {
    initial.clear();
    for (uint32_t place : *order)
      if (initialTask(place))
        initial.push_back(initialTask(place));
  }
  SmallVector<NodeIndex> parents;
  for (SmallVector<std::pair<RunNodeId, NodeIndex>> pending = {{Root, 0}}; !pending.empty();) {
    auto [id, parent] = pending.pop_back_val();
    const RunNode &node = nodes[id];
    NodeIndex index = plan.nodes.size();
    plan.nodes.push_back({renumber(node.task),
                          node.method,
                          node.label,
                          node.restart,
                          node.isAction() ? node.position : 0,
                          index + 1,
                          {}});
    parents.push_back(parent);
    for (RunNodeId child :
         llvm::reverse(id == Root ? ArrayRef(initial) : ArrayRef<RunNodeId>(node.children)))
      pending.emplace_back(child, index);
  }
  for (NodeIndex index = plan.nodes.size(); index-- > 1;)
    plan.nodes[parents[index]].end =
        std::max(plan.nodes[parents[index]].end, plan.nodes[index].end);
  plan.deriveStarts();
  return plan;
}

void RunTree::graft(const Readings &repair, ArrayRef<Graft> grafts, ArrayRef<uint32_t> removed) {
  const Plan &plan = repair.plan;
  table.makeRoomFor(plan.tasks);
  std::vector<RunNodeId> ids(plan.nodes.size()), leaves(plan.actions.size());
  std::vector<PlanAction> actions(leaves.size());
  for (const Graft &each : grafts) {
    copySubtree(repair, each.from, ids);
    if (!each.onto)
      byPlace.resize(std::max<size_t>(byPlace.size(), each.place + 1));
  }
  makeRoom(nodes[Root].open, grafts.size());

  // Nothing can fail from here on.
  for (const Graft &each : grafts) {
    RunNodeId id = ids[each.from];
    RunNode &node = nodes[id];
    if (!each.onto) {
      node.parent = Root;
      node.slot = each.place;
      nodes[Root].open.push_back(byPlace[each.place] = id);
      continue;
    }
    // The old node keeps its identity, and the new one takes its content away.
    RunNode &old = nodes[each.onto];
    std::swap(old.children, node.children);
    std::swap(old.open, node.open);
    std::swap(old.method, node.method);
    for (RunNodeId child : old.children)
      nodes[child].parent = each.onto;
    old.label = old.isAction() ? node.label : old.label;
    old.position = node.position;
    old.restart = each.restarts ? done.size() : old.restart;
    old.hasBegun = old.hasRun = false;
    old.shortcut = {};
    release(std::exchange(ids[each.from], each.onto));
  }
  for (uint32_t place : removed) {
    llvm::erase(nodes[Root].open, byPlace[place]);
    release(std::exchange(byPlace[place], {}));
  }
  llvm::sort(nodes[Root].open,
             [&](RunNodeId a, RunNodeId b) { return nodes[a].slot < nodes[b].slot; });
  for (auto [from, id] : llvm::zip_equal(plan.nodes, ids))
    if (id && from.isAction()) {
      leaves[from.start] = id;
      actions[from.start] = {nodes[id].task, nodes[id].label, {}};
      nodes[id].position = done.size() + from.start;
    }
  ahead = std::move(actions);
  aheadLeaves = std::move(leaves);
  cursor = 0;
}

} // namespace hddl
