// Upkeep of the preorder form of a plan.
#include "IR/Plan.h"

namespace hddl {

bool Plan::hasRestarts() const {
  return llvm::any_of(nodes, [](const PlanNode &node) { return node.restart != None; });
}

bool Plan::isSequential(const Model &model) const {
  return llvm::all_of(nodes, [&](const PlanNode &node) {
    return node.isAction() || model.method(node.method).isTotallyOrdered;
  });
}

std::vector<uint32_t> Plan::abandonedActions() const {
  std::vector<bool> isLeaf(actions.size());
  for (const PlanNode &node : nodes)
    if (node.isAction())
      isLeaf[node.start] = true;
  std::vector<uint32_t> positions;
  for (uint32_t position = 0; position < actions.size(); ++position)
    if (!isLeaf[position])
      positions.push_back(position);
  return positions;
}

NodeIndex Plan::leafAt(uint32_t position) const {
  auto isLeaf = [&](const PlanNode &node) { return node.isAction() && node.start == position; };
  return llvm::find_if(nodes, isLeaf) - nodes.begin();
}

SmallVector<uint32_t, 8> Plan::children(uint32_t node) const {
  SmallVector<uint32_t, 8> result;
  for (uint32_t child = node + 1; child < nodes[node].end; child = nodes[child].end)
    result.push_back(child);
  return result;
}

std::vector<uint32_t> Plan::parents() const {
  std::vector<uint32_t> result(nodes.size(), None);
  for (uint32_t node = 0; node < nodes.size(); ++node)
    for (uint32_t child = node + 1; child < nodes[node].end; child = nodes[child].end)
      result[child] = node;
  return result;
}

uint32_t Plan::positionBefore(uint32_t node) const {
  return node == 0 ? 0 : nodes[node - 1].start + (nodes[node - 1].isAction() ? 1 : 0);
}

void Plan::linkSubtrees(ArrayRef<NodeIndex> parents) {
  for (auto [index, node] : llvm::enumerate(nodes))
    node.end = index + 1;
  for (NodeIndex index = nodes.size(); index-- > 1;)
    nodes[parents[index]].end = std::max(nodes[parents[index]].end, nodes[index].end);
}

void Plan::linkSubtrees(const Model &model) {
  for (size_t at = nodes.size(); at-- > 0;) {
    PlanNode &node = nodes[at];
    node.end = at + 1;
    if (at == 0)
      node.end = nodes.size();
    else if (!node.isAction())
      for (size_t left = model.method(node.method).subtasks.size(); left > 0; --left)
        node.end = nodes[node.end].end;
  }
}

void Plan::skipTo(uint32_t node, uint32_t position) {
  if (node < nodes.size() && positionBefore(node) < position)
    nodes[node].restart = position;
}

void Plan::listActions(ArrayRef<PlanAction> history) {
  actions.clear();
  for (PlanNode &node : nodes) {
    while (node.restart != None && actions.size() < node.restart)
      actions.push_back(history[actions.size()]);
    node.start = actions.size();
    if (node.isAction())
      actions.push_back({node.task, node.label, node.loc});
  }
}

void Plan::listLeaves(ArrayRef<PlanAction> all) {
  std::vector<PlanNode *> leaves(all.size());
  for (PlanNode &node : nodes)
    if (node.isAction())
      leaves[node.start] = &node;
  actions.clear();
  for (auto [leaf, action] : llvm::zip_equal(leaves, all))
    if (leaf) {
      leaf->start = actions.size();
      actions.push_back(action);
    }
}

void Plan::deriveStarts() {
  uint32_t cursor = 0;
  for (PlanNode &node : nodes) {
    if (node.isAction())
      cursor = node.start + 1;
    else
      node.start = cursor = node.restart == None ? cursor : node.restart;
  }
}

void Plan::labelRest(uint32_t firstLabel) {
  for (PlanAction &action : actions)
    if (action.label == None)
      action.label = firstLabel++;
  for (PlanNode &node : nodes) {
    if (node.isAction())
      node.label = actions[node.start].label;
    else if (node.label == None && node.task)
      node.label = firstLabel++;
  }
}

uint32_t Plan::firstUnusedLabel() const {
  // `None + 1` wraps to 0, so missing labels do not count.
  uint32_t first = reservedLabels;
  for (const PlanAction &action : actions)
    first = std::max(first, action.label + 1);
  for (const PlanNode &node : nodes)
    first = std::max(first, node.label + 1);
  return first;
}

SMRange wordAt(SMLoc loc) {
  if (!loc.isValid())
    return {};
  const char *end = loc.getPointer();
  while (*end != '\0' && !llvm::isSpace(*end) && !StringRef(",;[])").contains(*end))
    ++end;
  return {loc, SMLoc::getFromPointer(end)};
}

} // namespace hddl
