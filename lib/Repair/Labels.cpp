// Matches actions, then tasks upward from their actions, then what is left downward from the root.
#include "Repair/Labels.h"

#include "Tree/Timeline.h"
#include "Verify/Difference.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {
namespace {

class Labeller {
public:
  Labeller(const Plan &original, uint32_t executed, Plan &repair, std::vector<uint32_t> known,
           std::vector<bool> isReserved)
      : original(original), repair(repair), executed(executed), origins(std::move(known)),
        toOriginal(translateTasks(repair, original)), actionOrigins(repair.actions.size(), None),
        isActionTaken(original.actions.size()), isNodeTaken(std::move(isReserved)) {
    isNodeTaken.resize(original.nodes.size());
    origins.resize(repair.nodes.size(), None);
    for (auto [index, origin] : llvm::enumerate(origins)) {
      if (origin == None)
        continue;
      isNodeTaken[origin] = true;
      if (repair.nodes[index].isAction())
        matchAction(repair.nodes[index].start, original.nodes[origin].start);
    }
  }

  void run(const Model &model) {
    matchActions();
    if (!original.isFlat() && !repair.isFlat()) {
      bool areSequential = original.isSequential(model) && repair.isSequential(model);
      oldStarts = startsOf(model, original);
      newStarts = startsOf(model, repair);
      if (areSequential)
        matchExecutedPart();
      matchUpward();
      matchDownward(areSequential);
    }
    for (auto [action, origin] : llvm::zip(repair.actions, actionOrigins))
      action.label = origin == None ? None : original.actions[origin].label;
    for (auto [node, origin] : llvm::zip(repair.nodes, origins))
      node.label = origin == None ? None : original.nodes[origin].label;
    repair.labelRest(original.firstUnusedLabel());
  }

private:
  void matchAction(uint32_t position, uint32_t origin) {
    actionOrigins[position] = origin;
    isActionTaken[origin] = true;
  }

  void matchActions() {
    for (uint32_t position = 0; position < std::min<size_t>(executed, repair.actions.size());
         ++position)
      matchAction(position, position);
    for (size_t back = 1; back <= std::min(original.actions.size(), repair.actions.size());
         ++back) {
      size_t before = original.actions.size() - back, after = repair.actions.size() - back;
      if (isActionTaken[before] || actionOrigins[after] != None ||
          original.actions[before].task != toOriginal[repair.actions[after].task])
        break;
      matchAction(after, before);
    }

    // A list of the free positions of each ground action, the earliest first.
    IdVector<GroundTaskId, uint32_t> first(original.tasks.size(), None);
    std::vector<uint32_t> next(original.actions.size());
    for (size_t position = original.actions.size(); position-- > executed;)
      if (!isActionTaken[position])
        next[position] = std::exchange(first[original.actions[position].task], position);
    for (uint32_t position = executed; position < repair.actions.size(); ++position) {
      GroundTaskId task = toOriginal[repair.actions[position].task];
      if (actionOrigins[position] == None && task && first[task] != None)
        matchAction(position, std::exchange(first[task], next[first[task]]));
    }
  }

  void adopt(uint32_t node, uint32_t origin) {
    const PlanNode &before = original.nodes[origin], &after = repair.nodes[node];
    bool isSameWork =
        (oldStarts[origin] < executed) == (newStarts[node] < executed) || after.restart != None;
    if (origins[node] == None && !isNodeTaken[origin] && !after.isAction() && isSameWork &&
        before.task && before.task == toOriginal[after.task]) {
      origins[node] = origin;
      isNodeTaken[origin] = true;
    }
  }

  /// As far as the executed part of the tree is unchanged, each node is the one at its index. That
  /// includes a restarted task, whose new actions may well be those of another old task.
  void matchExecutedPart() {
    for (NodeIndex index = 1; index < std::min(original.nodes.size(), repair.nodes.size());
         ++index) {
      const PlanNode &before = original.nodes[index], &after = repair.nodes[index];
      if ((after.start >= executed && after.restart == None) ||
          before.task != toOriginal[after.task])
        return;
      if (!after.isAction() && origins[index] == None && !isNodeTaken[index]) {
        origins[index] = index;
        isNodeTaken[index] = true;
      }
      if (before.method != after.method || before.start != after.start)
        return;
    }
  }

  /// A task follows its first subtask that has actions. Following a later one would let a step that
  /// is inserted into a loop take the id of the step before it.
  void matchUpward() {
    std::vector<uint32_t> parents = original.parents(), leaves(original.actions.size(), None);
    for (auto [index, node] : llvm::enumerate(original.nodes))
      if (node.isAction())
        leaves[node.start] = index;
    std::vector<bool> hasActions(repair.nodes.size());
    for (uint32_t index = repair.nodes.size(); index-- > 1;) {
      const PlanNode &node = repair.nodes[index];
      hasActions[index] = node.isAction();
      if (node.isAction() && actionOrigins[node.start] != None)
        origins[index] = leaves[actionOrigins[node.start]];
      for (uint32_t child = index + 1; child < node.end && !hasActions[index];
           child = repair.nodes[child].end) {
        hasActions[index] = hasActions[child];
        if (hasActions[child] && origins[child] != None)
          adopt(index, parents[origins[child]]);
      }
    }
  }

  void matchDownward(bool areSequential) {
    origins[0] = 0;
    for (uint32_t index = 0; index < repair.nodes.size(); ++index) {
      uint32_t origin = origins[index];
      if (origin == None)
        continue;
      for (uint32_t child = index + 1, old = origin + 1;
           child < repair.nodes[index].end && old < original.nodes[origin].end;
           child = repair.nodes[child].end, old = original.nodes[old].end)
        adopt(child, old);
      if (!areSequential)
        matchChildrenByTask(index, origin);
    }
  }

  void matchChildrenByTask(NodeIndex node, NodeIndex origin) {
    llvm::SmallDenseMap<uint32_t, SmallVector<NodeIndex, 1>> free;
    for (NodeIndex old : original.children(origin))
      if (!isNodeTaken[old])
        free[original.nodes[old].task.index].push_back(old);
    for (NodeIndex child : repair.children(node))
      if (GroundTaskId task = toOriginal[repair.nodes[child].task]; task && origins[child] == None)
        for (NodeIndex old : free[task.index])
          adopt(child, old);
  }

  const Plan &original;
  Plan &repair;
  uint32_t executed;
  std::vector<uint32_t> origins;
  IdVector<GroundTaskId, GroundTaskId> toOriginal;
  std::vector<uint32_t> oldStarts, newStarts;
  std::vector<uint32_t> actionOrigins;
  std::vector<bool> isActionTaken;
  std::vector<bool> isNodeTaken;
};

} // namespace

void labelRepair(const Model &model, const Plan &original, uint32_t executed, Plan &repair,
                 std::vector<uint32_t> origins, std::vector<bool> isReserved) {
  Labeller(original, executed, repair, std::move(origins), std::move(isReserved)).run(model);
}

} // namespace hddl
