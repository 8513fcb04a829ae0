// The pieces of a node are the nearest descendants that stay whole, and the preconditions of those
// that dissolve on the way.
#include "Repair/Partial/SequentialView.h"

#include "Pass/Editing.h"
#include "Passes/Linearize.h"

namespace hddl {

SequentialView::SequentialView(const Readings &tree, Interleaving interleaving)
    : model(tree.model), tree(tree), interleaving(interleaving), starts(tree.starts()) {
  const std::vector<PlanNode> &nodes = tree.plan.nodes;
  actionCounts.push_back(0);
  for (const PlanNode &node : nodes)
    actionCounts.push_back(actionCounts.back() + (node.isAction() ? 1 : 0));
  useWrittenOrder(model);
  plan.tasks = tree.plan.tasks;

  for (SmallVector<NodeIndex> pending = {0}; !pending.empty();) {
    NodeIndex index = pending.pop_back_val();
    PlanNode node = PlanNode::of(taskOf(index), nodes[index].method);
    if (dissolves(index)) {
      hasDissolved = true;
      node.method = addMethod(index, node.task, {});
    } else if (!node.isAction()) {
      std::vector<NodeIndex> pieces = piecesOf(index);
      if (!llvm::equal(pieces, tree.plan.children(index)) ||
          llvm::any_of(pieces, [&](NodeIndex piece) { return dissolves(piece); }) ||
          !llvm::is_sorted(tree.any(index).slots))
        nodeOf[node.method = addMethod(index, node.task, pieces)] = index;
      llvm::append_range(pending, llvm::reverse(pieces));
    }
    plan.nodes.push_back(node);
  }
  plan.linkSubtrees(model);
  plan.listActions();
  plan.labelRest(0);
}

bool SequentialView::dissolves(NodeIndex node) const {
  uint32_t count = actionCounts[tree.plan.nodes[node].end] - actionCounts[node];
  return interleaving == Interleaving::Keep && count != 0 &&
         tree.spans.last[node] - tree.spans.first[node] != count;
}

std::vector<NodeIndex> SequentialView::piecesOf(NodeIndex node) const {
  const std::vector<PlanNode> &nodes = tree.plan.nodes;
  std::vector<NodeIndex> pieces;
  for (NodeIndex at = node + 1; at < nodes[node].end; at = dissolves(at) ? at + 1 : nodes[at].end)
    pieces.push_back(at);
  llvm::stable_sort(pieces, [&](NodeIndex a, NodeIndex b) { return starts[a] < starts[b]; });
  return pieces;
}

GroundTaskId SequentialView::taskOf(NodeIndex piece) {
  if (!dissolves(piece))
    return tree.plan.nodes[piece].task;
  GroundTaskId &check = checks[piece];
  if (!check) {
    Task task;
    task.name = model.tasks.freshName("check" + Twine(piece));
    check = plan.tasks.intern(model.tasks.add(std::move(task)), {});
  }
  return check;
}

/// A method with the node's precondition, whose parameters are those that the tree leaves open.
Method SequentialView::groundCondition(NodeIndex node) const {
  const Method &original = tree.model.method(tree.plan.nodes[node].method);
  Method method{{{}, {}, original.variables, 0}, {}, original.precondition, original.constraints};
  Objects binding = tree.any(node).binding;
  VariableList open;
  for (Formula *formula : {&method.precondition, &method.constraints}) {
    *formula = bound(std::move(*formula), binding.data());
    formula->collectFreeVariables(open);
  }
  setParameters(method, open);
  return method;
}

MethodId SequentialView::addMethod(NodeIndex node, GroundTaskId task, ArrayRef<NodeIndex> pieces) {
  Method method = groundCondition(node);
  for (NodeIndex piece : pieces)
    method.subtasks.push_back(plan.callOf(taskOf(piece)));
  if (!task) {
    model.network = std::move(method);
    return RootMethod;
  }
  method.name = model.methods.freshName("as-planned" + Twine(node));
  method.head = plan.callOf(task);
  return model.methods.add(std::move(method));
}

Plan SequentialView::decode(const Plan &solution) const {
  Plan result;
  result.tasks = solution.tasks;
  result.actions = solution.actions;
  // A node of the solution, or else a dissolved node of the tree.
  struct Source {
    bool isDissolved;
    NodeIndex index;
  };
  for (SmallVector<Source> pending = {{false, 0}}; !pending.empty();) {
    Source next = pending.pop_back_val();
    const PlanNode &node = (next.isDissolved ? tree.plan : solution).nodes[next.index];
    result.nodes.push_back(PlanNode::of(node.task, node.method));
    result.nodes.back().start = node.start;
    if (next.isDissolved || node.isAction())
      continue;
    SmallVector<NodeIndex, 8> children = solution.children(next.index);
    SmallVector<Source> beneath;
    auto madeFor = nodeOf.find(node.method);
    if (madeFor == nodeOf.end()) {
      for (NodeIndex child : children)
        beneath.push_back({false, child});
    } else {
      result.nodes.back().method = tree.plan.nodes[madeFor->second].method;
      std::vector<std::pair<NodeIndex, NodeIndex>> inPreorder;
      for (auto [piece, child] : llvm::zip_equal(piecesOf(madeFor->second), children))
        inPreorder.emplace_back(piece, child);
      llvm::sort(inPreorder);
      for (auto [piece, child] : inPreorder)
        beneath.push_back(dissolves(piece) ? Source{true, piece} : Source{false, child});
    }
    llvm::append_range(pending, llvm::reverse(beneath));
  }
  result.linkSubtrees(tree.model);
  result.deriveStarts();
  return result;
}

} // namespace hddl
