// Asks the matcher, with nothing but the positions of actions as its rules.
#include "Tree/Readings.h"

#include "Support/Tuning.h"
#include "Tree/Matcher.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

bool isAmbiguous(const Method &method) {
  if (method.isChain() || (method.orderings.empty() && !method.isEdited))
    return false;
  Neighbours neighbours(method);
  llvm::SmallDenseMap<uint32_t, uint32_t> firstWith;
  for (auto [slot, subtask] : llvm::enumerate(method.subtasks)) {
    uint32_t first = firstWith.try_emplace(subtask.task.index, slot).first->second;
    if (neighbours.earlier[first] != neighbours.earlier[slot] ||
        neighbours.later[first] != neighbours.later[slot] ||
        (first != slot && (subtask.isTargeted || method.subtasks[first].isTargeted)))
      return true;
  }
  return false;
}

/// Calls `use` with the binding that the node's task gives, and with the rules for its children.
static void withRules(const Readings &tree, NodeIndex node,
                      function_ref<void(const Objects &, const MatchRules &)> use) {
  const Plan &plan = tree.plan;
  const Method &method = tree.model.method(plan.nodes[node].method);
  Objects binding = bindingFor(method);
  if (GroundTaskId task = plan.nodes[node].task)
    tree.types.unify(method, method.head.args, plan.tasks.args(task), binding.data());
  auto latestStart = [&](NodeIndex child) { return tree.spans.first[child]; };
  auto finish = [&](NodeIndex child, uint32_t ready) {
    return ready > latestStart(child) ? None : std::max(ready, tree.spans.last[child]);
  };
  use(binding,
      {0, uint32_t(plan.actions.size()), finish, latestStart, [](Objects &) { return true; }});
}

std::vector<NodeIndex> Reading::childrenBySlot(ArrayRef<NodeIndex> children) const {
  std::vector<NodeIndex> childAt(slots.size());
  for (auto [child, slot] : llvm::zip_equal(children, slots))
    childAt[slot] = child;
  return childAt;
}

Reading Readings::any(NodeIndex node) const {
  const Method &method = model.method(plan.nodes[node].method);
  Reading reading;
  if (method.isTotallyOrdered) {
    llvm::append_range(reading.slots, llvm::seq<uint32_t>(0, method.subtasks.size()));
    reading.binding = bindMethod(model, types, plan, node);
    return reading;
  }
  withRules(*this, node, [&](const Objects &binding, const MatchRules &rules) {
    reading = {findMatch(model, types, plan, node, binding, rules).value().slots, binding};
  });
  for (auto [child, slot] : llvm::zip_equal(plan.children(node), reading.slots))
    types.unify(method, method.subtasks[slot].args, plan.tasks.args(plan.nodes[child].task),
                reading.binding.data());
  return reading;
}

Readings::All Readings::all(NodeIndex node) const {
  const Method &method = model.method(plan.nodes[node].method);
  All result{{any(node)}};
  if (!isAmbiguous(method) || (node == 0 && plan.record))
    return result;
  withRules(*this, node, [&](const Objects &binding, const MatchRules &rules) {
    result.isComplete = forEachMatch(model, types, plan, node, binding, rules,
                                     4 * method.subtasks.size() + tuning::MaxReadingSteps,
                                     [&](const Match &match, const Objects &extended) {
                                       if (match.slots != result.readings.front().slots)
                                         result.readings.push_back({match.slots, extended});
                                     });
  });
  return result;
}

/// A node without actions stays where the list has it, as far as the orderings allow.
std::vector<uint32_t> Readings::starts() const {
  std::vector<uint32_t> result(plan.nodes.size()), deadlines(result.size(), plan.actions.size());
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    if (node.end == index + 1)
      continue;
    Neighbours neighbours(model.method(node.method));
    std::vector<NodeIndex> childAt = any(index).childrenBySlot(plan.children(index));
    for (size_t slot = childAt.size(); slot-- > 0;) {
      uint32_t &deadline = deadlines[childAt[slot]] = deadlines[index];
      for (uint32_t later : neighbours.later[slot])
        deadline = std::min({deadline, deadlines[childAt[later]], spans.first[childAt[later]]});
    }
    for (auto [slot, child] : llvm::enumerate(childAt)) {
      uint32_t ready = result[index];
      for (uint32_t earlier : neighbours.earlier[slot])
        ready = std::max({ready, result[childAt[earlier]], spans.last[childAt[earlier]]});
      result[child] = spans.last[child] != 0
                          ? spans.first[child]
                          : std::clamp(plan.nodes[child].start, ready, deadlines[child]);
      for (uint32_t earlier : neighbours.earlier[slot])
        deadlines[childAt[earlier]] = std::min(deadlines[childAt[earlier]], result[child]);
    }
  }
  return result;
}

} // namespace hddl
