// The way from the tree into a remainder.
#include "Session/Window.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace hddl {

Remainder::Resumption findOpenTasks(const RunTree &tree, const InitialTasks &initialTasks,
                                    ArrayRef<uint32_t> lacking) {
  std::vector<uint32_t> open(lacking.begin(), lacking.end());
  for (RunNodeId child : tree[RunTree::Root].open)
    if (!tree[child].isClosed && !tree[child].isExecutedAction())
      open.push_back(tree[child].slot);
  llvm::erase_if(open, [&](uint32_t number) { return initialTasks[number].isCancelled(); });
  llvm::sort(open);

  Remainder::Resumption result;
  for (auto [later, number] : llvm::enumerate(open))
    for (uint32_t earlier : tree.openPredecessors(number))
      if (auto found = llvm::lower_bound(open, earlier); found != open.end() && *found == earlier)
        result.orderings.emplace_back(found - open.begin(), later);
  std::vector<unsigned> rank(open.size());
  for (uint32_t index : sortTopologically(open.size(), result.orderings)) {
    const TaskCall &call = initialTasks[open[index]].call;
    rank[index] = result.open.size();
    result.open.push_back({.slot = open[index], .call = {call.task, call.args}});
  }
  for (auto &pair : result.orderings)
    pair = {rank[pair.first], rank[pair.second]};
  llvm::sort(result.orderings);
  result.orderings.erase(llvm::unique(result.orderings), result.orderings.end());
  return result;
}

Window::Window(Model domain, const RunTree &tree, Remainder::Resumption openTasks,
               uint32_t nextLabel)
    : model(std::move(domain)), nextLabel(nextLabel) {
  Remainder remainder{openTree};
  std::vector<NodeIndex> parents;
  openTree.actions.resize(tree.remaining().size());

  // Copies the open nodes in preorder. Each is told to the part that it is, if its parent has
  // begun.
  struct Pending {
    RunNodeId id;
    NodeIndex parent = 0;
    Remainder::Part *part = nullptr;
  };
  for (SmallVector<Pending> pending = {{RunTree::Root}}; !pending.empty();) {
    auto [id, parent, part] = pending.pop_back_val();
    const RunNode &node = tree[id];
    NodeIndex index = openTree.nodes.size();
    PlanNode &copy = openTree.nodes.emplace_back(
        PlanNode{openTree.adopt(tree.tasks(), node.task), node.method, node.label});
    ids.push_back(id);
    parents.push_back(parent);
    if (part)
      part->node = index;
    if (node.isAction())
      openTree.actions[copy.start = node.position - tree.executed().size()] = {copy.task,
                                                                               copy.label};
    if (!node.hasBegun) {
      for (RunNodeId child : llvm::reverse(node.children))
        pending.push_back({child, index});
      continue;
    }

    const RunNode &inner = node.shortcut ? tree[node.shortcut] : node;
    SmallVector<RunNodeId> parts;
    Remainder::Resumption &resumption =
        remainder.choices.emplace_back(Remainder::Choice{index}).resumptions.emplace_back();
    if (index == 0) {
      std::swap(resumption, openTasks);
      for (const Remainder::Part &initial : resumption.open)
        parts.push_back(tree.initialTask(initial.slot));
    } else {
      llvm::copy_if(inner.open, std::back_inserter(parts),
                    [&](RunNodeId child) { return !tree[child].isExecutedAction(); });
      resumption = resumptionOf(
          model.methods[inner.method],
          llvm::map_to_vector(parts, [&](RunNodeId child) { return tree[child].slot; }));
    }
    for (size_t at = parts.size(); at-- > 0;)
      if (parts[at])
        pending.push_back({parts[at], index, &resumption.open[at]});
  }
  openTree.linkSubtrees(parents);
  std::ranges::reverse(remainder.choices);

  plan = problem.emplace(model, std::move(remainder), RemainderProblem::Root::Network)
             .makeDraft(model);
  plan.labelRest(plan.reservedLabels = nextLabel);
}

void Window::pinInitialTasks() {
  RootRecord &record = plan.record.emplace();
  for (auto [slot, subtask] : llvm::enumerate(model.network.subtasks))
    record.numbers.push_back(subtask.number = slot);
  record.isPast.resize(record.numbers.size());
}

Remainder::Resumption Window::resumptionOf(const Method &method, ArrayRef<uint32_t> openSlots) {
  hasOtherReadings |= isAmbiguous(method);
  Remainder::Resumption result;
  std::vector<uint32_t> indexOf(method.subtasks.size(), None);
  for (uint32_t slot : openSlots) {
    indexOf[slot] = result.open.size();
    result.open.push_back({.slot = slot});
  }
  for (auto [earlier, later] : method.orderingPairs())
    if (indexOf[earlier] != None && indexOf[later] != None)
      result.orderings.emplace_back(indexOf[earlier], indexOf[later]);
  return result;
}

/// A task that is a part keeps its label whatever happens, so no other node may have that.
uint32_t Window::relabel(Plan &repair, ArrayRef<Revision> revisions) const {
  auto tasks = llvm::make_filter_range(revisions, [&](const Revision &each) {
    return each.part->node != None && !openTree.nodes[each.part->node].isAction();
  });
  llvm::DenseSet<uint32_t> taken;
  for (const Revision &revision : llvm::drop_begin(tasks))
    taken.insert(openTree.nodes[revision.part->node].label);
  for (PlanAction &action : repair.actions)
    action.label = action.label < nextLabel ? action.label : None;
  for (PlanNode &node : repair.nodes)
    node.label = node.label < nextLabel && !taken.contains(node.label) ? node.label : None;
  for (const Revision &revision : tasks) {
    uint32_t label = repair.nodes[revision.solved].label =
        openTree.nodes[revision.part->node].label;
    if (revision.kind == Revision::Kind::Restart)
      repair.nodes[revision.solved - 1].label = label;
  }
  repair.labelRest(repair.reservedLabels = nextLabel);
  return repair.firstUnusedLabel();
}

} // namespace hddl
