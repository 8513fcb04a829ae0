// Checks plans by running them.
#include "Verify/PlanCheck.h"

#include "Explain/Failure.h"
#include "Execution/History.h"
#include "IR/Printer.h"
#include "Verify/KeptPart.h"
#include "Verify/Reasons.h"
#include "Verify/TreeCheck.h"

#include "llvm/ADT/DenseMap.h"

#include <set>

namespace hddl {

StringRef nameOf(RepairKind kind) {
  return kind == RepairKind::Rederived    ? "2"
         : kind == RepairKind::Applicable ? "3"
         : kind == RepairKind::Runnable   ? "4"
                                          : "replan";
}

/// Checks every action, the goal, and the methods as `Conditions` has it. Of several faults it
/// returns the earliest.
static std::optional<Fault> checkRun(const Model &model, const TypeIndex &types, const Plan &plan,
                                     const Execution &execution,
                                     decltype(Conditions::mustHold) mustHold,
                                     decltype(Conditions::notBefore) notBefore = nullptr,
                                     decltype(Conditions::mayBind) mayBind = nullptr) {
  Interpreter interpreter(model, types, &execution);
  auto [states, failing] = Trace(interpreter, plan, execution);
  Conditions conditions{interpreter, states, mustHold, notBefore, mayBind};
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

static std::optional<Fault> forbidAbandoning(const Model &model, const Plan &repair) {
  if (auto fault = forbidRestarts(model, repair, "a repair of kind 2"))
    return fault;
  std::vector<uint32_t> abandoned =
      model.network.isEdited ? repair.abandonedActions() : std::vector<uint32_t>();
  if (abandoned.empty())
    return std::nullopt;
  return Fault{wordAt(repair.actions[abandoned.front()].loc),
               describeAction(model, repair, abandoned.front()) +
                   " is abandoned, which a repair of kind 2 cannot do"};
}

std::optional<Fault> checkSolution(const Model &model, const Plan &plan) {
  TypeIndex types(model);
  if (auto fault = checkTree(model, types, plan))
    return fault;
  if (auto fault = forbidRestarts(model, plan, "a task of a solution"))
    return fault;
  return checkRun(model, types, plan, {}, [](uint32_t) { return true; });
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

static bool showsAbandoned(const Model &model, const Plan &repair) {
  return model.network.vacancies.empty() && llvm::all_of(repair.nodes, [&](const PlanNode &node) {
           return node.isAction() || model.method(node.method).isChain();
         });
}

/// A repair that was read from a file must say what it abandons, unless its tree shows that.
static std::optional<Fault> checkAbandonedLine(const Model &model, const Plan &repair) {
  if (!repair.listedAsAbandoned && (!repair.loc.isValid() || showsAbandoned(model, repair)))
    return std::nullopt;
  std::vector<uint32_t> labels, listed = repair.listedAsAbandoned.value_or(labels);
  std::string text;
  for (uint32_t position : repair.abandonedActions())
    text += " " + std::to_string(labels.emplace_back(repair.actions[position].label));
  if (std::set(labels.begin(), labels.end()) == std::set(listed.begin(), listed.end()))
    return std::nullopt;
  return Fault{wordAt(repair.loc), labels.empty()
                                       ? "this plan lists actions as abandoned, but abandons none"
                                       : "this plan must end with ';; abandoned" + text + "'"};
}

static std::optional<Fault> checkSequentialRestarts(const Model &model, const TypeIndex &types,
                                                    const Plan &original,
                                                    const Execution &execution, const Plan &repair,
                                                    RepairKind kind) {
  KeptPart kept =
      matchByPlace(model, original, repair, execution.executed, kind == RepairKind::Replanned);
  if (kept.fault)
    return kept.fault;
  return checkRun(model, types, repair, execution, [&](NodeIndex node) {
    return repair.nodes[node].start >= execution.executed &&
           (kind != RepairKind::Runnable || kept.origins[node] == None);
  });
}

static std::optional<Fault> checkInterleavedRestarts(const Model &model, const TypeIndex &types,
                                                     const Plan &original,
                                                     const Execution &execution, const Plan &repair,
                                                     RepairKind kind) {
  Readings old(model, types, original);
  Progress progress(old, execution.executed);
  KeptPart kept =
      matchById(old, progress, repair, execution.executed, kind == RepairKind::Replanned);
  if (kept.fault)
    return kept.fault;
  auto isPast = [&](NodeIndex node) {
    return kept.origins[node] != None && progress.mayBePast(kept.origins[node]);
  };
  auto mustHold = [&](NodeIndex node) {
    return !isPast(node) &&
           (kind != RepairKind::Runnable || node == 0 || kept.origins[node] == None);
  };
  auto notBefore = [&](NodeIndex node) { return isPast(node) ? 0 : execution.executed; };
  // What is excused from its precondition must not take the chance to change its parameters.
  llvm::DenseMap<NodeIndex, Readings::All> oldReadings;
  auto mayBind = [&](NodeIndex node, const Objects &binding) {
    const Method &method = model.method(repair.nodes[node].method);
    if (mustHold(node) || (!isAmbiguous(method) && !method.isEdited))
      return true;
    auto [known, isFirst] = oldReadings.try_emplace(node);
    if (isFirst)
      known->second = old.all(kept.origins[node]);
    return !known->second.isComplete ||
           llvm::any_of(known->second.readings, [&](const Reading &reading) {
             return llvm::equal(binding, reading.binding, [](ObjectId now, ObjectId before) {
               return !now || now == before;
             });
           });
  };
  return checkRun(model, types, repair, execution, mustHold, notBefore, mayBind);
}

std::optional<Fault> checkRepair(const Model &model, const Plan &original,
                                 const Execution &execution, const Plan &repair, RepairKind kind) {
  TypeIndex types(model);
  if (auto fault = checkPrefix(model, original, repair, execution.executed))
    return fault;
  if (repair.isOutdated())
    return Fault{wordAt(repair.nodes[0].loc), "the plan does not have the latest initial tasks"};
  if (auto fault = checkTree(model, types, repair))
    return fault;
  if (kind == RepairKind::Rederived)
    if (auto fault = forbidAbandoning(model, repair))
      return fault;
  if (auto fault = checkAbandonedLine(model, repair))
    return fault;
  if (kind == RepairKind::Rederived)
    return checkRun(model, types, repair, execution, [](NodeIndex) { return true; });
  return original.isSequential(model) && repair.isSequential(model)
             ? checkSequentialRestarts(model, types, original, execution, repair, kind)
             : checkInterleavedRestarts(model, types, original, execution, repair, kind);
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
