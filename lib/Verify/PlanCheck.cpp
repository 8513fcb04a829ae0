// Checks plans by running them.
#include "Verify/PlanCheck.h"

#include "Execution/Failure.h"
#include "Execution/History.h"
#include "IR/Printer.h"
#include "Verify/Reasons.h"
#include "Verify/TreeCheck.h"

namespace hddl {

StringRef nameOf(RepairKind kind) {
  return kind == RepairKind::Rederived    ? "2"
         : kind == RepairKind::Applicable ? "3"
         : kind == RepairKind::Runnable   ? "4"
                                          : "replan";
}

/// Checks every action, the goal, and the methods that `mustHold` selects. Of several faults it
/// returns the earliest.
static std::optional<Fault> checkRun(const Model &model, const TypeIndex &types, const Plan &plan,
                                     const Execution &execution,
                                     function_ref<bool(uint32_t node)> mustHold) {
  Interpreter interpreter(model, types, &execution);
  std::vector<StateId> states;
  uint32_t failing = None;
  for (Playback playback(interpreter, plan, execution);; playback.runNext()) {
    states.push_back(interpreter.world.save());
    bool isAtEnd = playback.position() == plan.actions.size();
    if (failing == None &&
        !(isAtEnd ? interpreter.goalHolds(interpreter.now()) : playback.canRunNext()))
      failing = playback.position();
    if (isAtEnd)
      break;
  }
  Conditions conditions{interpreter, states, mustHold};
  std::optional<Misplacement> misplaced =
      mustHold ? findMisplacement(model, types, plan, &conditions) : std::nullopt;
  if (misplaced && misplaced->latest <= failing)
    return explainMisplacement(interpreter, plan, execution, *misplaced);
  if (failing != None)
    return explainAction(interpreter, plan, execution, failing).asFault();
  return std::nullopt;
}

std::optional<Fault> checkActions(const Model &model, const Plan &plan,
                                  const Execution &execution) {
  return checkRun(model, TypeIndex(model), plan, execution, nullptr);
}

static std::optional<Fault> forbidRestarts(const Model &model, const Plan &plan, StringRef what) {
  for (auto [index, node] : llvm::enumerate(plan.nodes))
    if (node.restart != None)
      return Fault{wordAt(node.loc), describeNode(model, plan, index) + " restarts, which " +
                                         what.str() + " cannot do"};
  return std::nullopt;
}

std::optional<Fault> checkSolution(const Model &model, const Plan &plan) {
  TypeIndex types(model);
  if (auto fault = checkTree(model, types, plan))
    return fault;
  if (auto fault = forbidRestarts(model, plan, "a task of a solution"))
    return fault;
  return checkRun(model, types, plan, {}, [](uint32_t) { return true; });
}

/// Walks both trees from the root, and marks the nodes of `repair` that keep their decomposition.
/// Where they part, the node must be unexecuted or a restart of one that is under way.
static std::optional<Fault> matchTrees(const Model &model, const Plan &original, const Plan &repair,
                                       uint32_t executed, bool mayRestartRoot,
                                       std::vector<bool> &isKept) {
  auto toOriginal = translateTasks(repair, original);
  for (std::vector<std::pair<uint32_t, uint32_t>> pending = {{0, 0}}; !pending.empty();) {
    auto [oldIndex, newIndex] = pending.back();
    pending.pop_back();
    const PlanNode &before = original.nodes[oldIndex], &after = repair.nodes[newIndex];
    if (after.isAction())
      continue;
    auto oldChildren = original.children(oldIndex), newChildren = repair.children(newIndex);
    bool isSame = before.method == after.method &&
                  llvm::equal(oldChildren, newChildren, [&](uint32_t a, uint32_t b) {
                    return original.nodes[a].task == toOriginal[repair.nodes[b].task];
                  });
    auto fault = [&](StringRef what) {
      return Fault{wordAt(after.loc), describeNode(model, repair, newIndex) + what.str()};
    };
    bool wasBegun = before.start < executed;
    if (after.start < executed && (!isSame || before.start != after.start))
      return fault(" changes a decomposition that was executed");
    if (after.start >= executed && wasBegun) {
      if (original.positionBefore(before.end) < executed)
        return fault(" restarts, but was not under way");
      if (newIndex == 0 && !mayRestartRoot)
        return fault(" restarts, which only replanning may do");
      continue;
    }
    isKept[newIndex] = isSame;
    for (size_t i = 0; isSame && i < oldChildren.size(); ++i)
      pending.emplace_back(oldChildren[i], newChildren[i]);
  }
  return std::nullopt;
}

static std::optional<Fault> checkPrefix(const Model &model, const Plan &original,
                                        const Plan &repair, uint32_t executed) {
  if (repair.actions.size() < executed)
    return Fault{wordAt(repair.loc), "the repair lists " +
                                         counted(repair.actions.size(), "action") + ", but " +
                                         std::to_string(executed) + " were executed"};
  auto toOriginal = translateTasks(repair, original);
  for (uint32_t position = 0; position < executed; ++position)
    if (toOriginal[repair.actions[position].task] != original.actions[position].task)
      return Fault{wordAt(repair.actions[position].loc),
                   describeAction(model, repair, position) + " replaces the executed " +
                       describeAction(model, original, position)};
  for (auto [index, node] : llvm::enumerate(repair.nodes))
    if (node.restart != None && node.restart > executed)
      return Fault{wordAt(node.loc), describeNode(model, repair, index) +
                                         " restarts later than the current position"};
  return std::nullopt;
}

std::optional<Fault> checkRepair(const Model &model, const Plan &original,
                                 const Execution &execution, const Plan &repair, RepairKind kind) {
  TypeIndex types(model);
  uint32_t executed = execution.executed;
  if (auto fault = checkPrefix(model, original, repair, executed))
    return fault;
  if (auto fault = checkTree(model, types, repair))
    return fault;
  std::vector<bool> isKept(repair.nodes.size());
  if (auto fault = kind == RepairKind::Rederived
                       ? forbidRestarts(model, repair, "a repair of kind 2")
                       : matchTrees(model, original, repair, executed,
                                    kind == RepairKind::Replanned, isKept))
    return fault;
  return checkRun(model, types, repair, execution, [&](uint32_t node) {
    return kind == RepairKind::Rederived || (repair.nodes[node].start >= executed &&
                                             (kind != RepairKind::Runnable || !isKept[node]));
  });
}

std::optional<Fault> checkFlatRepair(const Model &model, const Plan &original,
                                     const Execution &execution, const Plan &repair) {
  if (auto fault = checkPrefix(model, original, repair, execution.executed))
    return fault;
  if (auto fault = checkTree(model, TypeIndex(model), repair))
    return fault;
  return checkActions(model, repair, execution);
}

KindOfRepair findKind(const Model &model, const Plan &original, const Execution &execution,
                      const Plan &repair, ArrayRef<RepairKind> kinds) {
  for (RepairKind kind : kinds.drop_back())
    if (!checkRepair(model, original, execution, repair, kind))
      return {kind, std::nullopt};
  return {kinds.back(), checkRepair(model, original, execution, repair, kinds.back())};
}

} // namespace hddl
