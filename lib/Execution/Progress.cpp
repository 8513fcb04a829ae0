// What has begun is found upward, what is overtaken downward, and what is under way upward again.
#include "Execution/Progress.h"

#include <map>

namespace hddl {

/// The later of two positions, where `None` is before all. `None + 1` wraps to 0.
static uint32_t later(uint32_t a, uint32_t b) { return std::max(a + 1, b + 1) - 1; }

/// By slot: the position from which it, and all that precedes it, can be over.
static std::vector<uint32_t> findEnds(const Readings &tree, const Method &method,
                                      const Neighbours &neighbours, ArrayRef<NodeIndex> childAt) {
  std::vector<uint32_t> ends(childAt.size());
  for (auto [slot, child] : llvm::enumerate(childAt)) {
    ends[slot] =
        std::max(method.subtasks[slot].release, child == None ? 0 : tree.spans.last[child]);
    for (uint32_t earlier : neighbours.earlier[slot])
      ends[slot] = std::max(ends[slot], ends[earlier]);
  }
  return ends;
}

/// An action overtakes only what was over when it ran. So a task that is put before a restarted
/// one, later on, is not overtaken by the actions that were abandoned.
std::vector<bool> Progress::findOvertakenSlots(const Method &method, const Neighbours &neighbours,
                                               ArrayRef<NodeIndex> childAt) const {
  assert(childAt.size() == method.subtasks.size());
  std::vector<uint32_t> ends = findEnds(tree, method, neighbours, childAt);
  std::vector<uint32_t> latestAfter(childAt.size(), None);
  std::vector<bool> result(childAt.size());
  for (size_t slot = childAt.size(); slot-- > 0;) {
    for (uint32_t next : neighbours.later[slot]) {
      uint32_t own = childAt[next] == None ? None : nodes[childAt[next]].latestAction;
      latestAfter[slot] = later(latestAfter[slot], later(latestAfter[next], own));
    }
    result[slot] = latestAfter[slot] != None && ends[slot] <= latestAfter[slot];
  }
  return result;
}

void Progress::findOvertakenChildren(NodeIndex node) {
  const Method &method = tree.model.method(tree.plan.nodes[node].method);
  Neighbours neighbours(method);
  SmallVector<NodeIndex, 8> children = tree.plan.children(node);
  for (NodeIndex child : children)
    nodes[child].isOvertaken = true;
  for (const Reading &reading : tree.all(node).readings) {
    std::vector<bool> isOvertaken =
        findOvertakenSlots(method, neighbours, reading.childrenBySlot(children));
    for (auto [child, slot] : llvm::zip_equal(children, reading.slots)) {
      nodes[child].isOvertaken &= isOvertaken[slot];
      nodes[child].mayBeOvertaken |= isOvertaken[slot];
    }
  }
}

/// A task cannot be past while it has an action to go, or follows something unexecuted. The second
/// happens if the agent has passed over a new task, which a repair then plans.
void Progress::markAsPast(const std::vector<bool> &isMarked, uint32_t executed) {
  const Plan &plan = tree.plan;
  if (!llvm::is_contained(isMarked, true))
    return;
  Neighbours neighbours(tree.model.method(plan.nodes[0].method));
  SmallVector<NodeIndex, 8> children = plan.children(0);
  Reading reading = tree.any(0);
  std::vector<NodeIndex> childAt = reading.childrenBySlot(children);
  for (auto [child, slot, isClaimed] : llvm::zip_equal(children, reading.slots, isMarked))
    if (isClaimed && tree.spans.last[child] <= executed &&
        llvm::all_of(neighbours.earlier[slot],
                     [&](uint32_t earlier) { return isAllPast(childAt[earlier]); }))
      for (Node &node : MutableArrayRef(nodes).slice(child, plan.subtree(child).size()))
        node.isOvertaken = node.mayBeOvertaken = node.isAllPast = true;
}

Progress::Progress(const Readings &tree, uint32_t executed, Evidence evidence)
    : tree(tree), nodes(tree.plan.nodes.size()) {
  const Plan &plan = tree.plan;
  assert(!plan.isFlat() && executed <= plan.actions.size());
  std::vector<NodeIndex> parents = plan.parents();

  if (evidence == Evidence::Record && !plan.record)
    evidence = Evidence::Guess;
  std::vector<bool> hasUnbegunPart(nodes.size());
  for (NodeIndex index = nodes.size(); index-- > 1;) {
    const PlanNode &planned = plan.nodes[index];
    Node &node = nodes[index], &parent = nodes[parents[index]];
    if (planned.isAction() && planned.start < executed)
      node = {planned.start, true};
    // The last action that a restart has abandoned ran just before it, at the latest.
    if (planned.restart <= executed)
      node.latestAction = later(node.latestAction, planned.restart - 1);
    parent.latestAction = later(parent.latestAction, node.latestAction);
    parent.hasBegun |= node.latestAction != None;
    if (hasUnbegunPart[index] || !node.hasBegun)
      hasUnbegunPart[parents[index]] = true;
  }
  nodes[0].hasBegun |= (plan.nodes[0].restart == None ? 0 : plan.nodes[0].restart) < executed;

  if (evidence == Evidence::Tree || evidence == Evidence::Record)
    for (NodeIndex child : plan.children(0)) {
      nodes[child].latestAction = None;
      for (const PlanNode &node : plan.subtree(child))
        if (node.isAction() && node.start < executed)
          nodes[child].latestAction = later(nodes[child].latestAction, node.start);
    }

  for (auto [index, node] : llvm::enumerate(nodes)) {
    node.isOvertaken |= index != 0 && nodes[parents[index]].isOvertaken;
    node.mayBeOvertaken |= index != 0 && nodes[parents[index]].mayBeOvertaken;
    if (node.hasBegun && hasUnbegunPart[index] && !node.isOvertaken)
      findOvertakenChildren(index);
  }

  for (NodeIndex index = nodes.size(); index-- > 1;)
    nodes[parents[index]].isAllPast &= nodes[index].isAllPast &= isPast(index);
  if (evidence == Evidence::Guess || evidence == Evidence::Record)
    markAsPast(evidence == Evidence::Guess ? guessPastTasks(tree) : plan.record->isPast, executed);
  for (auto [index, node] : llvm::enumerate(nodes)) {
    bool hasLatestAction = tree.spans.last[index] == executed && !plan.nodes[index].isAction();
    node.isUnderWay = node.hasBegun && (index == 0 || !node.isAllPast || hasLatestAction);
  }
  assert(!plan.isSequential(tree.model) || plan.hasRestarts() ||
         llvm::all_of(llvm::seq<NodeIndex>(1, nodes.size()), [&](NodeIndex index) {
           return isPast(index) == (index < firstUnexecuted(plan, executed));
         }));
}

/// By task: whether `top` can decompose into it.
static std::vector<bool> findDescendants(const Model &model, TaskId top) {
  auto methodsOf = model.methodsByTask();
  std::vector<bool> isReached(model.tasks.size());
  for (SmallVector<TaskId> pending = {top}; !pending.empty();)
    if (TaskId task = pending.pop_back_val(); !isReached[task.index]) {
      isReached[task.index] = true;
      for (MethodId method : methodsOf[task])
        for (const TaskCall &subtask : model.methods[method].subtasks)
          pending.push_back(subtask.task);
    }
  return isReached;
}

std::vector<bool> guessPastTasks(const Readings &tree) {
  const Plan &plan = tree.plan;
  const Method &network = tree.model.method(plan.nodes[0].method);
  std::vector<bool> isPast(network.subtasks.size());
  std::vector<uint32_t> abandoned =
      network.vacancies.empty() ? std::vector<uint32_t>() : plan.abandonedActions();
  if (abandoned.empty())
    return isPast;

  Neighbours neighbours(network);
  Reading reading = tree.any(0);
  std::vector<uint32_t> ends =
      findEnds(tree, network, neighbours, reading.childrenBySlot(plan.children(0)));
  std::map<TaskId, std::vector<bool>> descendants;
  for (const Vacancy &vacancy : network.vacancies) {
    uint32_t ready =
        std::max(vacancy.release, plan.nodes[0].restart == None ? 0 : plan.nodes[0].restart);
    for (uint32_t slot : vacancy.earlier)
      ready = std::max(ready, ends[slot]);
    auto [own, isNew] = descendants.try_emplace(vacancy.task);
    if (isNew)
      own->second = findDescendants(tree.model, vacancy.task);
    bool hasBegun = false;
    for (auto at = llvm::lower_bound(abandoned, ready);
         !hasBegun && at != abandoned.end() && *at < vacancy.cancelledAt; ++at)
      hasBegun = own->second[plan.tasks.head(plan.actions[*at].task).index];
    for (uint32_t slot : vacancy.earlier)
      isPast[slot] = isPast[slot] || hasBegun;
  }
  for (size_t slot = isPast.size(); slot-- > 0;)
    for (uint32_t earlier : neighbours.earlier[slot])
      isPast[earlier] = isPast[earlier] || isPast[slot];
  auto byChild =
      llvm::map_range(reading.slots, [&](uint32_t slot) -> bool { return isPast[slot]; });
  return {byChild.begin(), byChild.end()};
}

NodeIndex firstUnexecuted(const Plan &plan, uint32_t executed) {
  auto isPast = [&](const PlanNode &node) { return node.start < executed; };
  return llvm::partition_point(plan.nodes, isPast) - plan.nodes.begin();
}

} // namespace hddl
