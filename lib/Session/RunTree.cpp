// Advancing closes nodes at once. Taking them out of the lists is left to tidying.
#include "Session/RunTree.h"

#include "Execution/Progress.h"
#include "Support/Tuning.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

RunTree::RunTree(const Situation &situation, const InitialTasks &initialTasks)
    : initialTasks(initialTasks), table(situation.plan.tasks),
      done(ArrayRef(situation.plan.actions).take_front(situation.executed())),
      doneLeaves(done.size()), ahead(ArrayRef(situation.plan.actions).drop_front(done.size())),
      aheadLeaves(ahead.size()) {
  const Progress &progress = situation.progress();
  std::vector<RunNodeId> ids(situation.plan.nodes.size());
  nodes.reserve(ids.size());
  copySubtree(situation.readings(), 0, ids);
  for (auto [index, node] : llvm::enumerate(nodes)) {
    node.restart = situation.plan.nodes[index].restart;
    node.hasBegun = index == 0 || progress.hasBegun(index);
    node.hasRun = situation.readings().spans.first[index] < done.size();
    if (node.isAction())
      (node.hasRun ? doneLeaves[node.position] : aheadLeaves[node.position - done.size()]) =
          ids[index];
    bool isLatest = node.isAction() && node.position + 1 == done.size();
    node.isClosed = index != 0 && progress.isFinished(index) && !isLatest;
    if (node.isClosed)
      --nodes[node.parent].openCount;
  }

  byNumber.resize(initialTasks.size());
  for (auto [child, number] : llvm::zip_equal(nodes[Root].children, situation.initialTaskNumbers()))
    byNumber[nodes[child].slot = number] = child;
  sortInitialTasks();
  for (NodeIndex index = 0; index < nodes.size(); ++index)
    if (progress.isUnderWay(index))
      closeByOwnReading(situation, index);
  for (PlanAction &action : llvm::concat<PlanAction>(done, ahead))
    action.loc = {};
  tidy();
}

/// `Progress` leaves it open whether a child is past if the readings of its parent differ on that.
/// This tree has just one reading. Its ids are still the indices of the plan.
void RunTree::closeByOwnReading(const Situation &situation, NodeIndex index) {
  const Method &method = situation.model.method(situation.plan.nodes[index].method);
  if (!isAmbiguous(method))
    return;
  std::vector<NodeIndex> childAt;
  for (auto [slot, subtask] : llvm::enumerate(method.subtasks))
    childAt.push_back(
        (index == 0 ? byNumber[subtask.number] : nodes[RunNodeId(index)].open[slot]).index);
  for (auto [child, isOvertaken] : llvm::zip_equal(
           childAt, situation.progress().findOvertakenSlots(method, Neighbours(method), childAt)))
    if (isOvertaken)
      close(RunNodeId(child));
}

void RunTree::sortInitialTasks() noexcept {
  llvm::sort(nodes[Root].open,
             [&](RunNodeId a, RunNodeId b) { return nodes[a].slot < nodes[b].slot; });
}

RunNodeId RunTree::allocate() {
  if (!firstFree)
    return nodes.add({});
  RunNodeId id = std::exchange(firstFree, nodes[firstFree].parent);
  nodes[id] = {};
  return id;
}

void RunTree::release(RunNodeId top) noexcept {
  assert(top && top != Root);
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
    node.open.resize(node.openCount = children.size());
    for (auto [child, slot] : llvm::zip_equal(children, tree.any(index).slots)) {
      node.children.push_back(node.open[slot] = ids[child]);
      nodes[ids[child]].parent = ids[index];
      nodes[ids[child]].slot = slot;
    }
  }
}

SmallVector<uint32_t> RunTree::openPredecessors(uint32_t number) const {
  SmallVector<uint32_t> found;
  for (uint32_t direct : initialTasks[number].earlier) {
    size_t before = found.size();
    llvm::SmallDenseSet<uint32_t> seen;
    for (SmallVector<uint32_t> pending = {direct}; !pending.empty();) {
      uint32_t task = pending.pop_back_val();
      if (!seen.insert(task).second)
        continue;
      if (auto known = bypasses.find(task); known != bypasses.end())
        pending.append(known->second);
      else if (initialTasks[task].isCancelled())
        pending.append(initialTasks[task].earlier);
      else if (!initialTask(task) || isOpen(task))
        found.push_back(task);
    }
    if (initialTasks[direct].isCancelled())
      bypasses[direct].assign(found.begin() + before, found.end());
  }
  return found;
}

bool RunTree::hasRunOut(RunNodeId id) const {
  RunNodeId at = doneLeaves.empty() ? RunNodeId() : doneLeaves.back();
  while (at && at != id && nodes[at].parent && nodes[nodes[at].parent].openCount == 1)
    at = nodes[at].parent;
  return at && at == id;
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

/// Appends the open siblings that are ordered before `id`.
void RunTree::findOvertaken(const Model &model, RunNodeId id,
                            SmallVectorImpl<RunNodeId> &overtaken) {
  const RunNode &parent = nodes[nodes[id].parent];
  bool isInitial = nodes[id].parent == Root;
  auto predecessorsOf = [&](uint32_t slot) -> SmallVector<uint32_t> {
    return isInitial ? openPredecessors(slot)
                     : SmallVector<uint32_t>(ArrayRef(
                           neighbours.try_emplace(parent.method, model.methods[parent.method])
                               .first->second.earlier[slot]));
  };
  llvm::SmallDenseSet<uint32_t> seen;
  for (SmallVector<uint32_t> pending = predecessorsOf(nodes[id].slot); !pending.empty();) {
    uint32_t slot = pending.pop_back_val();
    const RunNodeId *sibling =
        llvm::partition_point(parent.open, [&](RunNodeId each) { return nodes[each].slot < slot; });
    bool isOpen =
        sibling != parent.open.end() && nodes[*sibling].slot == slot && !nodes[*sibling].isClosed;
    // An initial task that the plan lacks has no node, but the orderings go through it.
    if ((!isOpen && !isInitial) || !seen.insert(slot).second)
      continue;
    if (isOpen)
      overtaken.push_back(*sibling);
    if (!isOpen || !nodes[*sibling].hasRun)
      pending.append(predecessorsOf(slot));
  }
}

/// And each ancestor that has nothing else open.
void RunTree::close(RunNodeId id) noexcept {
  while (id != Root && !std::exchange(nodes[id].isClosed, true))
    if (id = nodes[id].parent; --nodes[id].openCount != 0)
      return;
}

void RunTree::advance(const Model &model) {
  assert(cursor < ahead.size());
  if (stepsUntilTidy == 0)
    tidy();
  RunNodeId leaf = aheadLeaves[cursor];
  assert(nodes[leaf].position == done.size() && !nodes[leaf].hasRun);
  SmallVector<RunNodeId> closing;
  for (RunNodeId id = leaf; id != Root && !nodes[id].hasRun; id = nodes[id].parent)
    findOvertaken(model, id, closing);
  if (!doneLeaves.empty() && doneLeaves.back())
    closing.push_back(doneLeaves.back());
  makeRoom(done);
  makeRoom(doneLeaves);

  // Nothing can fail from here on.
  --stepsUntilTidy;
  done.push_back(ahead[cursor++]);
  doneLeaves.push_back(leaf);
  for (RunNodeId id = leaf; id && !nodes[id].hasRun; id = nodes[id].parent)
    nodes[id].hasRun = nodes[id].hasBegun = true;
  for (RunNodeId id : closing)
    close(id);
}

/// Tidies the chain from `top` down, and returns its end. The shortcut leads to the parent of the
/// tasks that are kept, which no repair can remove. Where it leads depends on the tree alone, and
/// not on when it was tidied.
RunNodeId RunTree::shorten(RunNodeId top, size_t &work) {
  RunNodeId end = top;
  while (true) {
    RunNode &node = nodes[end];
    work += 1 + node.open.size();
    llvm::erase_if(node.open, [&](RunNodeId child) { return nodes[child].isClosed; });
    assert(end == Root || node.open.size() == node.openCount);
    bool passesThrough = end != Root && node.open.size() == 1 &&
                         nodes[node.open.front()].hasBegun && !nodes[node.open.front()].isAction();
    if (!passesThrough)
      break;
    end = node.shortcut ? node.shortcut : node.open.front();
  }
  RunNodeId target = end;
  for (unsigned kept = 0; kept < tuning::KeptOfChain && target != top; ++kept)
    nodes[target = nodes[target].parent].shortcut = {};
  if (target != top)
    nodes[top].shortcut = target;
  return end;
}

void RunTree::tidy() {
  size_t work = 0;
  for (SmallVector<RunNodeId, 32> begun = {Root}; !begun.empty();)
    for (RunNodeId child : nodes[shorten(begun.pop_back_val(), work)].open)
      if (nodes[child].hasBegun && !nodes[child].isAction())
        begun.push_back(child);
  stepsUntilTidy = tuning::LeastStepsUntilTidy + work / tuning::TidiedNodesPerStep;
}

Plan RunTree::toPlan(bool isEdited) const {
  Plan plan;
  // Tasks are numbered as the reader of the plan's text would number them.
  for (ArrayRef<PlanAction> part : {executed(), remaining()})
    for (const PlanAction &action : part)
      plan.actions.push_back({plan.adopt(table, action.task), action.label});

  SmallVector<RunNodeId, 2> initial = nodes[Root].children;
  if (isEdited) {
    initial.clear();
    RootRecord &record = plan.record.emplace();
    for (uint32_t number : initialTasks.inOrder())
      if (RunNodeId id = initialTask(number)) {
        initial.push_back(id);
        record.numbers.push_back(number);
        record.isPast.push_back(nodes[id].isClosed);
      }
  }
  SmallVector<NodeIndex> parents;
  for (SmallVector<std::pair<RunNodeId, NodeIndex>> pending = {{Root, 0}}; !pending.empty();) {
    auto [id, parent] = pending.pop_back_val();
    const RunNode &node = nodes[id];
    for (RunNodeId child : llvm::reverse(id == Root ? initial : node.children))
      pending.emplace_back(child, plan.nodes.size());
    plan.nodes.push_back({plan.adopt(table, node.task), node.method, node.label, node.restart,
                          node.isAction() ? node.position : 0});
    parents.push_back(parent);
  }
  plan.linkSubtrees(parents);
  plan.deriveStarts();
  return plan;
}

void RunTree::revise(const Situation &solved, ArrayRef<Revision> revisions,
                     ArrayRef<RunNodeId> windowIds, ArrayRef<uint32_t> cancelled) {
  const Plan &plan = solved.plan;
  auto replacements = llvm::make_filter_range(
      revisions, [](const Revision &each) { return each.kind != Revision::Kind::Resume; });
  table.makeRoomFor(plan.tasks);
  assert(llvm::none_of(revisions,
                       [](const Revision &each) { return each.kind == Revision::Kind::Keep; }) &&
         "a window has no finished parts");
  std::vector<RunNodeId> ids(plan.nodes.size()), leaves(plan.actions.size());
  std::vector<PlanAction> actions(leaves.size());
  for (const Revision &revision : replacements)
    copySubtree(solved.readings(), revision.solved, ids);
  byNumber.resize(initialTasks.size());
  makeRoom(nodes[Root].open, revisions.size());

  // Nothing can fail from here on.
  for (const Revision &revision : replacements) {
    RunNodeId id = ids[revision.solved];
    RunNode &node = nodes[id];
    if (revision.part->node == None) {
      node.parent = Root;
      nodes[Root].open.push_back(byNumber[node.slot = revision.part->slot] = id);
      continue;
    }
    // The old node keeps its identity, and the new one takes its content away.
    RunNodeId oldId = windowIds[revision.part->node];
    RunNode &old = nodes[oldId];
    std::swap(old.children, node.children);
    std::swap(old.open, node.open);
    std::swap(old.method, node.method);
    for (RunNodeId child : old.children)
      nodes[child].parent = oldId;
    old.label = node.label;
    old.position = node.position;
    old.restart = revision.kind == Revision::Kind::Restart ? done.size() : old.restart;
    old.hasBegun = old.hasRun = false;
    old.openCount = node.openCount;
    old.shortcut = {};
    release(std::exchange(ids[revision.solved], oldId));
  }
  llvm::erase_if(nodes[Root].open,
                 [&](RunNodeId id) { return initialTasks[nodes[id].slot].isCancelled(); });
  for (uint32_t number : cancelled)
    release(std::exchange(byNumber[number], {}));
  sortInitialTasks();

  for (auto [from, id] : llvm::zip_equal(plan.nodes, ids))
    if (id && from.isAction()) {
      leaves[from.start] = id;
      actions[from.start] = {nodes[id].task, nodes[id].label, {}};
      nodes[id].position = done.size() + from.start;
    }
  assert(!llvm::is_contained(leaves, RunNodeId()) && "each action is beneath a revised part");
  ahead = std::move(actions);
  aheadLeaves = std::move(leaves);
  cursor = 0;
}

} // namespace hddl
