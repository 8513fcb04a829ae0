// What has begun is found upward, what is overtaken downward, and what is under way upward again.
#include "Execution/Progress.h"

namespace hddl {

/// `None` is before all positions, since `None + 1` wraps to 0.
static uint32_t later(uint32_t a, uint32_t b) { return std::max(a + 1, b + 1) - 1; }

/// By subtask: whether it is ordered before one of those that `isMarked`.
static std::vector<bool> findPredecessors(const Neighbours &neighbours,
                                          const std::vector<bool> &isMarked) {
  std::vector<bool> result(isMarked.size());
  for (size_t slot = result.size(); slot-- > 0;)
    result[slot] = llvm::any_of(neighbours.later[slot],
                                [&](uint32_t next) { return isMarked[next] || result[next]; });
  return result;
}

std::vector<bool> findOvertakenSlots(const Readings &tree, const Progress &progress,
                                     const Neighbours &neighbours, ArrayRef<NodeIndex> childAt) {
  std::vector<uint32_t> ends(childAt.size()), passedAt(childAt.size(), None);
  for (auto [slot, child] : llvm::enumerate(childAt)) {
    ends[slot] = tree.spans.last[child];
    for (uint32_t earlier : neighbours.earlier[slot])
      ends[slot] = std::max(ends[slot], ends[earlier]);
  }
  std::vector<bool> result(childAt.size());
  for (size_t slot = childAt.size(); slot-- > 0;) {
    for (uint32_t next : neighbours.later[slot])
      passedAt[slot] =
          later(passedAt[slot], later(passedAt[next], progress.reached[childAt[next]]));
    result[slot] = passedAt[slot] != None && ends[slot] <= passedAt[slot];
  }
  return result;
}

static void findOvertaken(const Readings &tree, NodeIndex node, Progress &progress) {
  const Plan &plan = tree.plan;
  Neighbours neighbours(tree.model.method(plan.nodes[node].method));
  SmallVector<NodeIndex, 8> children = plan.children(node);
  std::vector<Reading> readings = tree.all(node).readings;
  std::vector<size_t> votes(children.size());
  for (const Reading &reading : readings) {
    std::vector<NodeIndex> childAt(children.size());
    for (auto [child, slot] : llvm::zip_equal(children, reading.slots))
      childAt[slot] = child;
    std::vector<bool> isBefore = findOvertakenSlots(tree, progress, neighbours, childAt);
    for (auto [count, slot] : llvm::zip_equal(votes, reading.slots))
      count += isBefore[slot] ? 1 : 0;
  }
  for (auto [child, count] : llvm::zip_equal(children, votes)) {
    progress.isOvertaken[child] = count == readings.size();
    progress.mayBeOvertaken[child] = count != 0;
  }
}

static void findPrecedingCancelled(const Readings &tree, uint32_t executed, Progress &progress) {
  const Plan &plan = tree.plan;
  const Method &network = tree.model.method(plan.nodes[0].method);
  std::vector<uint32_t> abandoned =
      network.vacancies.empty() ? std::vector<uint32_t>() : plan.abandonedActions();
  if (abandoned.empty())
    return;
  Neighbours neighbours(network);
  std::vector<NodeIndex> childAt(network.subtasks.size());
  for (auto [child, slot] : llvm::zip_equal(plan.children(0), tree.any(0).slots))
    childAt[slot] = child;
  std::vector<uint32_t> ends(childAt.size());
  auto readyAfter = [&](ArrayRef<uint32_t> slots) {
    uint32_t ready = plan.nodes[0].restart == None ? 0 : plan.nodes[0].restart;
    for (uint32_t slot : slots)
      ready = std::max(ready, ends[slot]);
    return ready;
  };
  for (auto [slot, child] : llvm::enumerate(childAt))
    ends[slot] = std::max(readyAfter(neighbours.earlier[slot]), tree.spans.last[child]);

  std::vector<bool> isJustBefore(childAt.size());
  for (const Vacancy &vacancy : network.vacancies)
    if (auto first = llvm::lower_bound(abandoned, readyAfter(vacancy.earlier));
        first != abandoned.end() && *first < std::min(vacancy.cancelledAt, executed))
      for (uint32_t slot : vacancy.earlier)
        isJustBefore[slot] = true;
  std::vector<bool> isBefore = findPredecessors(neighbours, isJustBefore);
  for (auto [slot, child] : llvm::enumerate(childAt))
    if (isJustBefore[slot] || isBefore[slot])
      progress.precedesCancelled[child] = progress.mayBeOvertaken[child] = true;
}

Progress::Progress(const Readings &tree, uint32_t executed)
    : hasBegun(tree.plan.nodes.size()), reached(hasBegun.size(), None), isOvertaken(hasBegun),
      mayBeOvertaken(hasBegun), isUnderWay(hasBegun), precedesCancelled(hasBegun) {
  const std::vector<PlanNode> &nodes = tree.plan.nodes;
  std::vector<NodeIndex> parents = tree.plan.parents();
  std::vector<bool> hasOpenEnd(nodes.size());
  for (NodeIndex node = nodes.size(); node-- > 1;) {
    hasBegun[node] = hasBegun[node] || tree.spans.first[node] < executed;
    if (nodes[node].isAction() && hasBegun[node])
      reached[node] = nodes[node].start;
    if (nodes[node].restart <= executed)
      reached[node] = later(reached[node], nodes[node].restart);
    reached[parents[node]] = later(reached[parents[node]], reached[node]);
    if (reached[node] != None)
      hasBegun[parents[node]] = true;
    if (hasOpenEnd[node] || !hasBegun[node])
      hasOpenEnd[parents[node]] = true;
  }
  hasBegun[0] = hasBegun[0] || (nodes[0].restart == None ? 0 : nodes[0].restart) < executed;

  for (NodeIndex node = 0; node < nodes.size(); ++node) {
    if (node != 0) {
      isOvertaken[node] = isOvertaken[node] || isOvertaken[parents[node]];
      mayBeOvertaken[node] = mayBeOvertaken[node] || mayBeOvertaken[parents[node]];
    }
    if (hasBegun[node] && hasOpenEnd[node] && !isOvertaken[node])
      findOvertaken(tree, node, *this);
    if (node == 0)
      findPrecedingCancelled(tree, executed, *this);
  }

  std::vector<bool> isUnfinished(nodes.size());
  isUnfinished[0] = true;
  for (NodeIndex node = nodes.size(); node-- > 0;) {
    isUnderWay[node] = hasBegun[node] && isUnfinished[node];
    bool isLatest = nodes[node].isAction() && nodes[node].start + 1 == executed;
    if (node != 0 && (isUnfinished[node] || isLatest || !isPast(node)))
      isUnfinished[parents[node]] = true;
  }
}

} // namespace hddl
