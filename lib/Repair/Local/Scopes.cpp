// A scope grows upward to its parent, or backward over its earlier siblings.
#include "Repair/Local/Scopes.h"

#include "Execution/CausalLinks.h"
#include "Support/Tuning.h"

namespace hddl {

/// The goal counts as a failure of the last node. An action cannot be replanned by itself.
Scopes::List Scopes::nearest(NodeIndex failure) const {
  NodeIndex node = std::min<NodeIndex>(failure, plan.nodes.size() - 1);
  if (plan.nodes[node].isAction())
    return widen({node, node}, failure);
  return node == 0 ? List() : List{{node, node}};
}

/// An unexecuted parent is replanned whole. One that is under way can also be resumed.
Scopes::List Scopes::widen(Scope scope, NodeIndex failure) const {
  List scopes;
  NodeIndex parent = parents[scope.last];
  bool isOneTask = scope.first == scope.last;
  if (!isOneTask || parent == 0 || parent < firstOpen)
    addEarlierSibling(scope, failure, scopes);
  if (isOneTask && parent != 0)
    scopes.push_back({parent, parent});
  return scopes;
}

void Scopes::addEarlierSibling(Scope scope, NodeIndex failure, List &scopes) const {
  auto atoms = atomsReadBy(model, plan, failure);
  NodeIndex parent = parents[scope.last];
  // With numbers, what used up the rest may be any earlier task.
  bool skips = backjumps && !model.hasNumbers;
  NodeIndex first = scope.first;
  for (size_t tries = 0; tries < tuning::MaxBackjump && first > std::max(firstOpen, parent + 1);
       ++tries) {
    // The previous sibling or, if that is under way, its last subtree that is not.
    for (--first; parents[first] >= firstOpen && parents[first] != parent;)
      first = parents[first];
    TaskId task = plan.tasks.head(plan.nodes[first].task);
    bool matters = !skips || llvm::any_of(atoms, [&](const Atom *atom) {
      return hierarchy.mayChange(task, atom->predicate);
    });
    if (matters && !plan.nodes[first].isAction())
      return scopes.push_back({first, scope.last});
  }
}

SmallVector<NodeIndex, 4> Scopes::handovers(NodeIndex node, uint64_t &work) const {
  SmallVector<NodeIndex, 4> iterations;
  for (NodeIndex end = plan.nodes[node].end; !plan.nodes[node].isAction(); ++work) {
    TaskId task = plan.tasks.head(plan.nodes[node].task);
    if (node >= firstOpen && hierarchy.isRecursive(task) &&
        (!hierarchy.wanders(task) || end - node > tuning::ShortWalk))
      iterations.push_back(node);
    if (node + 1 == end || iterations.size() == tuning::MaxHandovers)
      break;
    for (++node; plan.nodes[node].end != end;) // On to the last subtask.
      node = plan.nodes[node].end;
  }
  return iterations;
}

} // namespace hddl
