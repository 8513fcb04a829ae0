// Both matches walk the trees from the root. Where the trees part, the node must be unexecuted, or
// a restart of one that is under way.
#include "Verify/KeptPart.h"

#include "IR/Printer.h"
#include "Verify/Difference.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

namespace hddl {

bool isSameDecomposition(const Model &model, const Plan &original, NodeIndex before,
                         const Plan &repair, NodeIndex after,
                         const IdVector<GroundTaskId, GroundTaskId> &toOriginal) {
  MethodId method = original.nodes[before].method;
  if (!method || method != repair.nodes[after].method)
    return false;
  SmallVector<uint32_t, 8> oldTasks, newTasks;
  for (NodeIndex child : original.children(before))
    oldTasks.push_back(original.nodes[child].task.index);
  for (NodeIndex child : repair.children(after))
    newTasks.push_back(toOriginal[repair.nodes[child].task].index);
  if (!model.method(method).isTotallyOrdered) {
    llvm::sort(oldTasks);
    llvm::sort(newTasks);
  }
  return oldTasks == newTasks;
}

static KeptPart blame(const Model &model, const Plan &plan, NodeIndex node, StringRef what) {
  return {{}, Fault{wordAt(plan.nodes[node].loc), describeNode(model, plan, node) + what.str()}};
}

static constexpr StringRef ChangesThePast = " changes a decomposition that was executed",
                           NotUnderWay = " restarts, but was not under way",
                           OnlyReplanning = " restarts, which only replanning may do";

KeptPart matchByPosition(const Situation &given, const Plan &repair, bool mayRestartRoot) {
  const Model &model = given.model;
  const Plan &original = given.plan;
  uint32_t executed = given.executed();
  KeptPart kept{std::vector<NodeIndex>(repair.nodes.size(), None), {}};
  auto toOriginal = translateTasks(repair, original);
  for (std::vector<std::pair<NodeIndex, NodeIndex>> pending = {{0, 0}}; !pending.empty();) {
    auto [oldIndex, newIndex] = pending.back();
    pending.pop_back();
    const PlanNode &before = original.nodes[oldIndex], &after = repair.nodes[newIndex];
    if (after.isAction())
      continue;
    bool isSame = isSameDecomposition(model, original, oldIndex, repair, newIndex, toOriginal);
    if (after.start < executed && (!isSame || before.start != after.start))
      return blame(model, repair, newIndex, ChangesThePast);
    if (after.start >= executed && before.start < executed) {
      if (!given.progress().isUnderWay(oldIndex))
        return blame(model, repair, newIndex, NotUnderWay);
      if (newIndex == 0 && !mayRestartRoot)
        return blame(model, repair, newIndex, OnlyReplanning);
    } else if (isSame) {
      kept.origins[newIndex] = oldIndex;
      for (auto [oldChild, newChild] :
           llvm::zip_equal(original.children(oldIndex), repair.children(newIndex)))
        pending.emplace_back(oldChild, newChild);
    }
  }
  return kept;
}

namespace {

class IdMatcher {
public:
  IdMatcher(const Situation &given, const Plan &repair)
      : tree(given.readings()), model(given.model), original(given.plan),
        progress(given.progress()), repair(repair), executed(given.executed()),
        toOriginal(translateTasks(repair, original)), namesakes(original.nodes.size(), None),
        restartsNow(original.nodes.size()), isGone(original.nodes.size()) {}

  KeptPart run(bool mayRestartRoot) {
    for (uint32_t position = 0; position < executed; ++position)
      if (repair.actions[position].label != original.actions[position].label)
        return {{},
                Fault{wordAt(repair.actions[position].loc),
                      describeAction(model, repair, position) + " must keep the id " +
                          std::to_string(original.actions[position].label) +
                          ", since it was executed"}};
    if (NodeIndex wrong = findRestarts(); wrong != None)
      return blame(model, repair, wrong, NotUnderWay);
    if (restartsNow[0] && !mayRestartRoot)
      return blame(model, repair, 0, OnlyReplanning);
    if (NodeIndex wrong = restartsNow[0] ? None : findCancelled(); wrong != None)
      return blame(model, repair, 0,
                   (isGone[wrong] ? " has lost " : " still has ") +
                       describeNode(model, original, wrong) +
                       (isGone[wrong] ? ", which is past" : ", which was cancelled"));
    KeptPart kept = findKept();
    if (!kept.fault)
      kept.fault = checkAbandoned();
    if (NodeIndex wrong = kept.fault ? None : findFalsePast(kept); wrong != None)
      return blame(model, repair, wrong, " is listed as past, but is not");
    return kept;
  }

private:
  /// Returns a node of the repair that restarts although it may not, or `None`.
  NodeIndex findRestarts() {
    llvm::DenseMap<uint32_t, NodeIndex> byLabel;
    for (NodeIndex node = 1; node < original.nodes.size(); ++node)
      byLabel[original.nodes[node].label] = node;
    for (auto [index, node] : llvm::enumerate(repair.nodes)) {
      NodeIndex old = index == 0 ? 0 : byLabel.lookup(node.label);
      bool isKnown = index == 0 || (old != 0 && original.nodes[old].task == toOriginal[node.task]);
      if (isKnown)
        namesakes[old] = index;
      if (node.restart == None || (isKnown && node.restart == original.nodes[old].restart) ||
          (index == 0 && node.restart == 0))
        continue;
      if (!isKnown || node.restart != executed || !progress.isUnderWay(old))
        return index;
      restartsNow[old] = true;
    }
    return None;
  }

  /// Marks the initial tasks that are past, yet missing from the repair. They must be just the
  /// cancelled ones; else returns one that is wrong.
  NodeIndex findCancelled() {
    if (!original.isOutdated())
      return None;
    llvm::DenseSet<uint32_t> standing;
    for (const TaskCall &subtask : model.network.subtasks)
      standing.insert(subtask.number);
    SmallVector<NodeIndex, 8> children = original.children(0);
    for (NodeIndex child : children)
      isGone[child] = progress.isPast(child) && namesakes[child] == None;
    auto firstWrong = [&](const Reading &reading) {
      for (auto [child, slot] : llvm::zip_equal(children, reading.slots))
        if (progress.isPast(child) &&
            isGone[child] == standing.contains(model.outdatedNetwork.subtasks[slot].number))
          return child;
      return None;
    };
    Readings::All all = tree.all(0);
    bool fits = !all.isComplete || llvm::any_of(all.readings, [&](const Reading &reading) {
      return firstWrong(reading) == None;
    });
    return fits ? None : firstWrong(all.readings.front());
  }

  KeptPart findKept() {
    KeptPart kept{std::vector<NodeIndex>(repair.nodes.size(), None), {}};
    std::vector<NodeIndex> oldParents = original.parents(), newParents = repair.parents();
    for (auto [old, before] : llvm::enumerate(original.nodes)) {
      NodeIndex parent = oldParents[old], node = namesakes[old];
      isGone[old] = old != 0 && (isGone[old] || isGone[parent] || restartsNow[parent]);
      if (isGone[old])
        continue;
      bool isInPlace = old == 0 || (node != None && newParents[node] == namesakes[parent] &&
                                    (parent == 0 || kept.origins[namesakes[parent]] != None));
      if (!isInPlace && progress.isPast(old))
        return blame(model, repair, namesakes[parent],
                     " has lost " + describeNode(model, original, old) + ", which is past");
      if (!isInPlace || restartsNow[old] || before.isAction())
        continue;
      if (before.restart != None && repair.nodes[node].restart == None)
        return blame(model, repair, node, " has restarted before, which the repair must list too");
      if ((old == 0 && model.network.isEdited) ||
          isSameDecomposition(model, original, old, repair, node, toOriginal))
        kept.origins[node] = old;
      else if (progress.isPast(old))
        return blame(model, repair, node, ChangesThePast);
    }
    return kept;
  }

  /// A node that the repair's record calls past although it is not, or `None`.
  NodeIndex findFalsePast(const KeptPart &kept) const {
    if (!repair.record)
      return None;
    for (auto [child, isPast] : llvm::zip_equal(repair.children(0), repair.record->isPast))
      for (NodeIndex node = child; isPast && node < repair.nodes[child].end; ++node)
        if (repair.nodes[node].isAction()
                ? repair.nodes[node].start >= executed
                : kept.origins[node] == None || !progress.mayBePast(kept.origins[node]))
          return node;
    return None;
  }

  /// The repair must leave out of its tree just those executed actions that are not in the kept
  /// part.
  std::optional<Fault> checkAbandoned() const {
    std::vector<bool> mustStay(repair.actions.size(), true), stays = mustStay;
    std::fill_n(mustStay.begin(), executed, false);
    for (auto [index, node] : llvm::enumerate(original.nodes))
      if (node.isAction() && node.start < executed)
        mustStay[node.start] = !isGone[index];
    for (uint32_t position : repair.abandonedActions())
      stays[position] = false;
    uint32_t wrong =
        std::mismatch(stays.begin(), stays.end(), mustStay.begin()).first - stays.begin();
    if (wrong == stays.size())
      return std::nullopt;
    return Fault{wordAt(repair.actions[wrong].loc),
                 describeAction(model, repair, wrong) + (stays[wrong]
                                                             ? " is abandoned, yet part of the tree"
                                                             : " is not part of the tree")};
  }

  const Readings &tree;
  const Model &model;
  const Plan &original;
  const Progress &progress;
  const Plan &repair;
  uint32_t executed;
  IdVector<GroundTaskId, GroundTaskId> toOriginal;
  // By node of the original.
  std::vector<NodeIndex> namesakes; ///< The node of the repair with its id and its task.
  std::vector<bool> restartsNow;
  std::vector<bool> isGone; ///< It is cancelled, or an ancestor is or restarts now.
};

} // namespace

KeptPart matchById(const Situation &given, const Plan &repair, bool mayRestartRoot) {
  return IdMatcher(given, repair).run(mayRestartRoot);
}

} // namespace hddl
