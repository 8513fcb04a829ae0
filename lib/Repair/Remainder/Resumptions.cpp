// Takes each reading of the node, and moves the children that are past among the equal subtasks.
#include "Repair/Remainder/Resumptions.h"

#include "llvm/ADT/DenseMap.h"

#include <set>

namespace hddl {

namespace {

constexpr size_t MaxResidues = 64, MaxSteps = 20'000;
/// Placing the children that have an equal recurses over them.
constexpr size_t MaxMovable = 256;

class ResidueFinder {
public:
  ResidueFinder(const Readings &tree, const Progress &progress, ArrayRef<uint32_t> starts,
                NodeIndex node)
      : tree(tree), plan(tree.plan), progress(progress), starts(starts), node(node),
        method(tree.model.method(plan.nodes[node].method)), neighbours(method),
        children(plan.children(node)) {}

  Residues run() {
    Readings::All all = tree.all(node);
    result.isComplete = all.isComplete;
    std::set<std::vector<uint32_t>> seenTasks;
    for (const Reading &reading : all.readings) {
      childAt.assign(children.size(), None);
      for (auto [child, slot] : llvm::zip_equal(children, reading.slots))
        childAt[slot] = child;
      tasks.clear();
      for (NodeIndex child : childAt)
        tasks.push_back(plan.nodes[child].task.index);
      if (!seenTasks.insert(tasks).second)
        continue;
      consider(childAt);
      if (isAmbiguous(method))
        permuteEquals();
    }
    return std::move(result);
  }

private:
  bool isAnchored(NodeIndex child) const {
    return progress.isPast(child) || plan.nodes[child].restart != None;
  }
  bool isFinished(NodeIndex child) const {
    return (progress.isPast(child) && !progress.isUnderWay[child]) ||
           progress.precedesCancelled[child];
  }
  bool hasHistory(NodeIndex child) const {
    return isAnchored(child) || progress.mayBeOvertaken[child];
  }

  void permuteEquals() {
    movable.clear();
    llvm::SmallDenseMap<uint32_t, uint32_t> counts;
    for (uint32_t task : tasks)
      ++counts[task];
    for (uint32_t slot = 0; slot < childAt.size(); ++slot)
      if (counts[tasks[slot]] > 1)
        movable.push_back(std::exchange(childAt[slot], None));
    std::ranges::stable_partition(movable, [&](NodeIndex child) { return hasHistory(child); });
    if (movable.size() <= MaxMovable)
      place(0);
    else
      result.isComplete = false;
  }

  bool areAlike(uint32_t a, uint32_t b) const {
    const TaskCall &first = method.subtasks[a], &second = method.subtasks[b];
    return neighbours.earlier[a] == neighbours.earlier[b] &&
           neighbours.later[a] == neighbours.later[b] && first.release == second.release &&
           !first.isTargeted && !second.isTargeted;
  }

  /// Children without a history are all alike, so each of those takes the first free subtask.
  void place(size_t next) {
    if (next == movable.size())
      return consider(childAt);
    NodeIndex child = movable[next];
    SmallVector<uint32_t> tried;
    for (uint32_t slot = 0; slot < childAt.size(); ++slot) {
      if (childAt[slot] != None || tasks[slot] != plan.nodes[child].task.index ||
          llvm::any_of(tried,
                       [&](uint32_t other) { return !hasHistory(child) || areAlike(other, slot); }))
        continue;
      if (!tried.empty() && (steps += childAt.size()) > MaxSteps) {
        result.isComplete = false;
        return;
      }
      tried.push_back(slot);
      childAt[slot] = child;
      place(next + 1);
      childAt[slot] = None;
    }
  }

  /// By subtask, whether its child is closed. Nothing if the past would break an ordering.
  std::optional<std::vector<bool>> findClosed(ArrayRef<NodeIndex> placed) const {
    std::vector<bool> isClosed = findOvertakenSlots(tree, progress, neighbours, placed);
    std::vector<uint32_t> ends(placed.size());
    for (auto [slot, child] : llvm::enumerate(placed)) {
      if (isClosed[slot] && !isFinished(child) && !progress.mayBeOvertaken[child])
        return std::nullopt;
      ends[slot] = method.subtasks[slot].release;
      for (uint32_t earlier : neighbours.earlier[slot])
        ends[slot] = std::max(ends[slot], ends[earlier]);
      if (isAnchored(child) && ends[slot] > tree.spans.first[child])
        return std::nullopt;
      ends[slot] = std::max(ends[slot], tree.spans.last[child]);
      isClosed[slot] = isClosed[slot] || isFinished(child);
    }
    return isClosed;
  }

  void consider(ArrayRef<NodeIndex> placed) {
    std::optional<std::vector<bool>> isClosed = findClosed(placed);
    if (!isClosed)
      return;
    Residue residue;
    std::vector<uint32_t> &openSlots = residue.openSlots;
    std::vector<std::pair<uint32_t, NodeIndex>> signature;
    for (auto [slot, child] : llvm::enumerate(placed)) {
      if ((*isClosed)[slot])
        residue.closed.push_back(child);
      ((*isClosed)[slot] ? residue.closedSlots : openSlots).push_back(slot);
      signature.emplace_back((*isClosed)[slot] ? None : tasks[slot],
                             !(*isClosed)[slot] && hasHistory(child) ? child : None);
    }
    if (!seen.insert(std::move(signature)).second)
      return;
    if (result.all.size() == MaxResidues) {
      result.isComplete = false;
      return;
    }
    if (result.all.empty())
      llvm::stable_sort(openSlots, [&](uint32_t a, uint32_t b) {
        return std::pair(starts[placed[a]], placed[a]) < std::pair(starts[placed[b]], placed[b]);
      });
    std::vector<unsigned> rank(placed.size());
    for (uint32_t slot : openSlots) {
      rank[slot] = residue.open.size();
      residue.open.push_back(placed[slot]);
    }
    for (uint32_t slot : openSlots)
      for (uint32_t later : neighbours.later[slot])
        residue.orderings.emplace_back(rank[slot], rank[later]);
    result.all.push_back(std::move(residue));
  }

  const Readings &tree;
  const Plan &plan;
  const Progress &progress;
  ArrayRef<uint32_t> starts;
  NodeIndex node;
  const Method &method;
  const Neighbours neighbours;
  const SmallVector<NodeIndex, 8> children;

  // By subtask, in the reading at hand.
  std::vector<NodeIndex> childAt;
  std::vector<uint32_t> tasks;
  std::vector<NodeIndex> movable;
  size_t steps = 0;
  std::set<std::vector<std::pair<uint32_t, NodeIndex>>> seen;
  Residues result;
};

} // namespace

Residues findResidues(const Readings &tree, const Progress &progress, ArrayRef<uint32_t> starts,
                      NodeIndex node) {
  return ResidueFinder(tree, progress, starts, node).run();
}

} // namespace hddl
