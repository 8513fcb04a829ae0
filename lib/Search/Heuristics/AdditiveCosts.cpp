// Dijkstra's algorithm over literals and tasks.
#include "Search/Heuristics/AdditiveCosts.h"

namespace hddl {

/// Nearly all costs are below this, and for those a bucket queue beats a heap.
static constexpr uint32_t BucketCount = 256;

AdditiveCosts::AdditiveCosts(World &world, const Hierarchy &hierarchy)
    : graph(world.model), model(world.model), world(world), hierarchy(hierarchy),
      operators(graph.operators), lastUses(operators.size()), buckets(BucketCount) {
  for (PredicateId predicate : model.predicates.ids())
    facts.push_back(world.intern(predicate, {}));
  costs.resize(graph.nodeCount);
  supporters.resize(costs.size());
  isPlanned.resize(costs.size());
  helpfulNodes.resize(costs.size());
  users = Adjacency(costs.size(), operators.size(),
                    [&](uint32_t id) -> ArrayRef<uint32_t> { return operators[id].needs; });
  for (auto [id, each] : llvm::enumerate(operators)) {
    initialProgress.push_back({static_cast<uint32_t>(each.needs.size()), 1});
    if (each.needs.empty() && !each.gives.empty())
      unconditional.push_back(id);
  }
  markStages();
}

void AdditiveCosts::markStages() {
  for (uint32_t count = model.network.subtasks.size(); count > 0; --count)
    for (std::vector<TaskId> pending = {model.network.subtasks[count - 1].task};
         !pending.empty();) {
      TaskId task = pending.back();
      pending.pop_back();
      if (lastUses[task.index] != 0)
        continue;
      lastUses[task.index] = count;
      for (MethodId method : hierarchy.methodsOf(task)) {
        lastUses[model.tasks.size() + method.index] = count;
        for (const TaskCall &subtask : model.methods[method].subtasks)
          pending.push_back(subtask.task);
      }
    }
}

void AdditiveCosts::reach(uint32_t node, uint32_t cost, uint32_t supporter) {
  if (cost >= costs[node])
    return;
  costs[node] = cost;
  supporters[node] = supporter;
  if (cost < BucketCount)
    return buckets[cost].push_back(node);
  heap.emplace_back(cost, node);
  std::push_heap(heap.begin(), heap.end(), std::greater<>());
}

template <typename IsUsable> void AdditiveCosts::price(IsUsable isUsable) {
  costs.assign(costs.size(), Unreachable);
  progress = initialProgress;
  uint64_t visited = costs.size() / 2 + progress.size() / 4;
  auto fire = [&](uint32_t id) {
    visited += 4;
    if (isUsable(id))
      for (uint32_t node : operators[id].gives)
        reach(node, progress[id].cost, id);
  };
  auto settle = [&](uint32_t node, uint32_t cost) {
    if (cost != costs[node])
      return;
    visited += 2 + users[node].size();
    for (uint32_t id : users[node]) {
      progress[id].cost = std::min(progress[id].cost + cost, Unreachable - 1);
      if (--progress[id].missing == 0)
        fire(id);
    }
  };

  for (size_t predicate = 0; predicate < facts.size(); ++predicate)
    reach(2 * predicate + (world.state().contains(facts[predicate]) ? 0 : 1), 0, None);
  llvm::for_each(unconditional, fire);
  for (uint32_t cost = 0; cost < BucketCount; ++cost) {
    for (uint32_t node : buckets[cost]) // An operator costs more than what it needs.
      settle(node, cost);
    buckets[cost].clear();
  }
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), std::greater<>());
    auto [cost, node] = heap.back();
    heap.pop_back();
    settle(node, cost);
  }
  world.work += visited / 3;
}

void AdditiveCosts::sweep(uint32_t firstTask) {
  price([&](uint32_t id) { return lastUses[id] > firstTask; });
}

void AdditiveCosts::sweep(ArrayRef<TaskId> tasks) {
  isBelow.reset();
  isBelow.resize(operators.size());
  SmallVector<TaskId, 64> pending;
  auto visit = [&](TaskId task) {
    if (!isBelow.test(task.index))
      pending.push_back(task);
    isBelow.set(task.index);
  };
  for (llvm::for_each(tasks, visit); !pending.empty(); ++world.work)
    for (MethodId method : hierarchy.methodsOf(pending.pop_back_val())) {
      uint32_t id = model.tasks.size() + method.index;
      isBelow.set(id);
      for (uint32_t need : operators[id].needs)
        if (need >= graph.firstTask)
          visit(TaskId(need - graph.firstTask));
      ++world.work;
    }
  price([&](uint32_t id) { return isBelow.test(id); });
}

void AdditiveCosts::markHelpful(std::vector<uint32_t> pending) {
  isPlanned.reset();
  helpfulNodes.reset();
  std::vector<uint32_t> helpful;
  while (!pending.empty()) {
    uint32_t node = pending.back();
    pending.pop_back();
    if (isPlanned.test(node) || costs[node] == 0 || costs[node] == Unreachable)
      continue;
    isPlanned.set(node);
    const Operator &supporter = operators[supporters[node]];
    llvm::append_range(pending, supporter.needs);
    if (costs[node] == 1 && node < nodeOf(TaskId(0)))
      helpful.push_back(supporter.gives.front());
  }
  while (!helpful.empty()) {
    uint32_t node = helpful.back();
    helpful.pop_back();
    if (helpfulNodes.test(node))
      continue;
    helpfulNodes.set(node);
    world.work += 1 + users[node].size() / 2;
    for (uint32_t id : users[node])
      if (progress[id].missing == 0 &&
          nodeOf(model.methods[MethodId(id - model.tasks.size())].subtasks.front().task) == node)
        helpful.push_back(operators[id].gives.front());
  }
}

} // namespace hddl
