// The queue, the two kinds of step, and the way back to a tree.
#include "Search/Progression/Progression.h"

#include "Search/Heuristics/LeastCosts.h"
#include "Support/Tuning.h"

#include <cmath>

namespace hddl {

// What each step adds to `World::work`, in rough proportion to the time that it takes.
static constexpr uint64_t NodeWork = 24, RunWork = 12;

/// How many instances the rounds before `round` have taken.
static uint64_t takenBefore(uint32_t round) {
  return round == 0 ? 0 : tuning::ProgressionFirstRound << (3 * (round - 1));
}

static ArrayRef<Networks::Leaf> asLeaves(ArrayRef<GroundTaskId> tasks) {
  static_assert(sizeof(GroundTaskId) == sizeof(Networks::Leaf));
  return {reinterpret_cast<const Networks::Leaf *>(tasks.data()), tasks.size()};
}

/// The heap has the greatest on top. Among equals that is the newest, which follows a line of
/// steps to its end.
bool Progression::Entry::operator<(const Entry &other) const {
  return std::tie(other.priority, other.tieBreak, node) < std::tie(priority, tieBreak, other.node);
}

Progression::Progression(Interpreter &interpreter, const Hierarchy &hierarchy,
                         ProgressionOptions chosen)
    : interpreter(interpreter), model(interpreter.model), world(interpreter.world),
      hierarchy(hierarchy), options(std::move(chosen)),
      weights(options.isCheapestFirst ? options.leastCosts : leastTreeSizes(model, hierarchy)),
      instances(interpreter, hierarchy), networks([this](Networks::Leaf leaf) {
        return weights[instances.tasks.head(GroundTaskId(leaf))];
      }) {
  enqueue(nodes.add({.state = world.initialState(), .discountLeft = options.discount}), 0, 0);
}

double Progression::leastCostThrough(const Node &node) const {
  return node.cost + (options.isCheapestFirst
                          ? std::max(0.0, networks.weight(node.network) - node.discountLeft)
                          : 0);
}

/// The result lasts until the next call.
ArrayRef<TaskId> Progression::tasksOf(const Node &node) {
  leaves.clear();
  schemas.clear();
  networks.listLeaves(node.network, leaves);
  for (Networks::Leaf leaf : leaves)
    schemas.push_back(instances.tasks.head(GroundTaskId(leaf)));
  if (!node.parent)
    for (const TaskCall &subtask : model.network.subtasks)
      schemas.push_back(subtask.task);
  world.work += leaves.size() / 2;
  return schemas;
}

/// An estimator is left in the parent's state, so that one evaluation serves all successors.
double Progression::priorityOf(const Node &node) {
  if (options.isCheapestFirst)
    return leastCostThrough(node);
  return options.estimator ? options.estimator->estimate(tasksOf(node))
                           : networks.weight(node.network);
}

void Progression::enqueue(NodeId id, double priority, uint32_t round) {
  // A large network of free tasks must not hold up the smaller ones.
  queue.push_back(
      {priority, options.isCheapestFirst ? networks.size(nodes[id].network) : 0, id, round});
  std::push_heap(queue.begin(), queue.end());
}

void Progression::add(const Node &node, ArrayRef<GroundTaskId> subtasks) {
  world.work += NodeWork + firsts.size() / 4 + 2 * subtasks.size();
  if (leastCostThrough(node) >= costBound)
    return;
  uint64_t hash =
      mixHash(mixHash(mixHash(1, node.state.index), node.network.index), node.focus.first);
  uint32_t record = index.insert(hash, indexed.size(), [&](uint32_t at) {
    const Node &other = nodes[indexed[at]];
    return other.state == node.state && other.network == node.network &&
           other.focus.first == node.focus.first && other.focus.count == node.focus.count;
  });
  if (record == indexed.size())
    indexed.emplace_back();
  else if (Node &known = nodes[indexed[record]]; options.isCheapestFirst && node.cost < known.cost)
    known.isSuperseded = true;
  else
    return;
  NodeId id = indexed[record] = nodes.add(node);
  nodes[id].subtasks = subtaskPool.size();
  llvm::append_range(subtaskPool, subtasks);
  if (double priority = priorityOf(node); std::isfinite(priority))
    enqueue(id, priority, 0);
}

SearchProgress Progression::run(uint64_t workLimit, double bound) {
  assert(bound <= costBound && "what a lower bound has dropped cannot come back");
  costBound = bound;
  return skippingOverflow(!options.isCheapestFirst, hasSkipped,
                          [&] { return takeNodes(workLimit); });
}

SearchProgress Progression::takeNodes(uint64_t workLimit) {
  while (!queue.empty()) {
    if (world.work >= workLimit)
      return SearchProgress::Paused;
    std::pop_heap(queue.begin(), queue.end());
    Entry entry = queue.back();
    queue.pop_back();
    world.work += NodeWork;
    const Node &node = nodes[entry.node];
    if (node.isSuperseded || leastCostThrough(node) >= costBound)
      continue;
    reachedCost = std::max(reachedCost, entry.priority);
    if (options.estimator) {
      options.estimator->enter(node.state, tasksOf(node));
      if (!std::isfinite(priorityOf(node)))
        continue;
    }
    world.restore(node.state);
    if (node.parent && !node.network) {
      if (!interpreter.goalHolds(interpreter.now()))
        continue;
      found = entry.node;
      return SearchProgress::Found;
    }
    if (node.parent ? expand(entry.node, entry.round) : expandRoot(entry.round))
      enqueue(entry.node,
              entry.priority + (options.isCheapestFirst ? 0 : tuning::ProgressionRoundPenalty),
              entry.round + 1);
  }
  return SearchProgress::Exhausted;
}

bool Progression::expandRoot(uint32_t round) {
  Node next = nodes[NodeId(0)];
  next.parent = NodeId(0);
  next.method = RootMethod;
  return instances.forEach(RootMethod, {}, false, takenBefore(round), takenBefore(round + 1),
                           [&](ArrayRef<GroundTaskId> subtasks) {
                             next.network = networks.prepend(model.network, asLeaves(subtasks), {});
                             add(next, subtasks);
                           });
}

/// Goes backwards, so that of equal successors the first as written is on top.
bool Progression::expand(NodeId id, uint32_t round) {
  networks.listFirsts(nodes[id].network, firsts);
  world.work += firsts.size();
  Focus focus = nodes[id].focus;
  // An action that changes nothing is best done as soon as it can be, and then there is no choice.
  for (uint32_t choice = 0; focus.count == 0 && round == 0 && choice < firsts.size(); ++choice)
    if (const Task &task = model.tasks[instances.tasks.head(GroundTaskId(firsts[choice].leaf))];
        task.isAction && task.effects.empty() && runAction(id, choice))
      return false;
  bool hasMore = false;
  for (uint32_t choice = focus.count == 0 ? firsts.size() : focus.first + focus.count;
       choice-- > focus.first;) {
    if (focus.count == 0 && firsts[choice].isTwin)
      continue;
    if (!model.tasks[instances.tasks.head(GroundTaskId(firsts[choice].leaf))].isAction)
      hasMore |= decompose(id, choice, round);
    else if (round == 0)
      runAction(id, choice);
  }
  return hasMore;
}

/// Early decompositions lag one round behind.
bool Progression::decompose(NodeId id, uint32_t choice, uint32_t round) {
  const Node &from = nodes[id];
  GroundTaskId task(firsts[choice].leaf);
  Objects args(instances.tasks.args(task));
  Node next{.state = from.state,
            .parent = id,
            .choice = choice,
            .cost = from.cost,
            .discountLeft = from.discountLeft};
  bool hasMore = false;
  for (MethodId methodId : llvm::reverse(hierarchy.methodsOf(instances.tasks.head(task)))) {
    const Method &method = model.methods[next.method = methodId];
    auto addInstance = [&](ArrayRef<GroundTaskId> subtasks) {
      next.network =
          networks.replace(from.network, firsts[choice].path, &method, asLeaves(subtasks));
      add(next, subtasks);
    };
    // With no other task around, the focus is on the subtasks anyway.
    bool isAlone = firsts.size() == 1;
    next.focus =
        isAlone || method.subtasks.empty() ? Focus() : Focus{choice, networks.countFirsts(method)};
    hasMore |= instances.forEach(methodId, args, true, takenBefore(round), takenBefore(round + 1),
                                 addInstance);
    if (next.focus.count == 0 || !instances.dependsOnState(methodId))
      continue;
    next.focus = {};
    hasMore |= round == 0 || instances.forEach(methodId, args, false, takenBefore(round - 1),
                                               takenBefore(round), addInstance);
  }
  return hasMore;
}

/// False if it cannot run.
bool Progression::runAction(NodeId id, uint32_t choice) {
  const Node &from = nodes[id];
  GroundTaskId task(firsts[choice].leaf);
  TaskId action = instances.tasks.head(task);
  ArrayRef<ObjectId> args = instances.tasks.args(task);
  if (!interpreter.preconditionHolds(action, args, interpreter.now()) ||
      (options.veto && options.veto(action, args)))
    return false;
  Writes writes = interpreter.writesOf(action, args, interpreter.now());
  if (writes.fault)
    return false;
  interpreter.apply(writes);
  double cost = options.actionCost ? options.actionCost(action, writes) : 1;
  double saved = options.isCheapestFirst ? std::max(0.0, weights[action] - cost) : 0;
  world.work += RunWork;
  add({.state = world.save(),
       .network = networks.replace(from.network, firsts[choice].path, nullptr, {}),
       .parent = id,
       .choice = choice,
       .cost = from.cost + cost,
       .discountLeft = std::max(0.0, from.discountLeft - saved)});
  world.restore(from.state);
  return true;
}

/// Takes the steps again, on a network of the same shape whose leaves are the nodes of the tree.
Plan Progression::extractPlan() const {
  SmallVector<const Node *> path;
  for (NodeId id = found; nodes[id].parent; id = nodes[id].parent)
    path.push_back(&nodes[id]);

  Plan plan;
  plan.tasks = instances.tasks;
  std::vector<PlanNode> tree = {PlanNode::of({})};
  std::vector<uint32_t> firstChild;
  Networks replay([](Networks::Leaf) { return 0; });
  NetworkId network;
  std::vector<Networks::First> ready = {{0}};
  for (const Node *step : llvm::reverse(path)) {
    const Networks::First &chosen = ready[step->choice];
    const Method *method = step->method ? &model.method(step->method) : nullptr;
    tree[chosen.leaf].method = step->method;
    firstChild.resize(tree.size());
    firstChild[chosen.leaf] = tree.size();
    SmallVector<Networks::Leaf> children;
    for (size_t index = 0; method && index < method->subtasks.size(); ++index) {
      children.push_back(tree.size());
      tree.push_back(PlanNode::of(subtaskPool[step->subtasks + index]));
    }
    if (!method) {
      tree[chosen.leaf].start = plan.actions.size();
      plan.actions.push_back({tree[chosen.leaf].task});
    }
    network = step->method == RootMethod ? replay.prepend(*method, children, {})
                                         : replay.replace(network, chosen.path, method, children);
    replay.listFirsts(network, ready);
  }

  for (SmallVector<uint32_t> pending = {0}; !pending.empty();) {
    uint32_t next = pending.pop_back_val();
    plan.nodes.push_back(tree[next]);
    if (!tree[next].isAction())
      for (size_t index = model.method(tree[next].method).subtasks.size(); index-- > 0;)
        pending.push_back(firstChild[next] + index);
  }
  plan.linkSubtrees(model);
  plan.deriveStarts();
  return plan;
}

} // namespace hddl
