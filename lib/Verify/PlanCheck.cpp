// Checks plans by running them.
#include "Verify/PlanCheck.h"

#include "Execution/History.h"
#include "IR/Printer.h"
#include "Verify/KeptPart.h"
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
static std::optional<Flaw> checkRun(const Situation &situation,
                                    decltype(Conditions::mustHold) mustHold,
                                    decltype(Conditions::notBefore) notBefore = nullptr,
                                    decltype(Conditions::mayBind) mayBind = nullptr) {
  auto [states, failing] = Trace(situation.interpreter(), situation.plan, situation.execution);
  Conditions conditions{situation.interpreter(), states, mustHold, notBefore, mayBind};
  std::optional<Misplacement> misplaced =
      mustHold ? findMisplacement(situation.model, situation.types(), situation.plan, &conditions)
               : std::nullopt;
  if (misplaced && misplaced->latest <= failing)
    return *misplaced;
  if (failing != None)
    return FailingStep{{failing}};
  return std::nullopt;
}

std::optional<Flaw> checkActions(const Situation &situation) {
  return checkRun(situation, nullptr);
}

static std::optional<Flaw> forbidRestarts(const Model &model, const Plan &plan, StringRef what) {
  for (auto [index, node] : llvm::enumerate(plan.nodes))
    if (node.restart != None)
      return Fault{wordAt(node.loc), describeNode(model, plan, index) + " restarts, which " +
                                         what.str() + " cannot do"};
  return std::nullopt;
}

static std::optional<Flaw> forbidAbandoning(const Model &model, const Plan &repair) {
  if (auto flaw = forbidRestarts(model, repair, "a repair of kind 2"))
    return flaw;
  std::vector<uint32_t> abandoned =
      model.network.isEdited ? repair.abandonedActions() : std::vector<uint32_t>();
  if (abandoned.empty())
    return std::nullopt;
  return Fault{wordAt(repair.actions[abandoned.front()].loc),
               describeAction(model, repair, abandoned.front()) +
                   " is abandoned, which a repair of kind 2 cannot do"};
}

std::optional<Flaw> checkSolution(const Model &model, const Plan &plan) {
  Situation situation(model, plan);
  if (auto flaw = checkTree(model, situation.types(), plan))
    return flaw;
  if (auto flaw = forbidRestarts(model, plan, "a task of a solution"))
    return flaw;
  return checkRun(situation, [](uint32_t) { return true; });
}

static std::optional<Flaw> checkPrefix(const Model &model, const Plan &original, const Plan &repair,
                                       uint32_t executed) {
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
static std::optional<Flaw> checkAbandonedLine(const Model &model, const Plan &repair) {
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

static std::optional<Flaw> checkSequentialRestarts(const Situation &given, const Plan &repair,
                                                   RepairKind kind) {
  KeptPart kept = matchByPosition(given, repair, kind == RepairKind::Replanned);
  if (kept.fault)
    return *kept.fault;
  return checkRun(given.withPlan(repair), [&](NodeIndex node) {
    return repair.nodes[node].start >= given.executed() &&
           (kind != RepairKind::Runnable || kept.origins[node] == None);
  });
}

static std::optional<Flaw> checkInterleavedRestarts(const Situation &given, const Plan &repair,
                                                    RepairKind kind) {
  KeptPart kept = matchById(given, repair, kind == RepairKind::Replanned);
  if (kept.fault)
    return *kept.fault;
  auto isPast = [&](NodeIndex node) {
    return kept.origins[node] != None && given.progress().mayBePast(kept.origins[node]);
  };
  auto mustHold = [&](NodeIndex node) {
    return !isPast(node) &&
           (kind != RepairKind::Runnable || node == 0 || kept.origins[node] == None);
  };
  auto notBefore = [&](NodeIndex node) { return isPast(node) ? 0 : given.executed(); };
  // What is excused from its precondition must not take the chance to change its parameters.
  llvm::DenseMap<NodeIndex, Readings::All> oldReadings;
  auto mayBind = [&](NodeIndex node, const Objects &binding) {
    const Method &method = given.model.method(repair.nodes[node].method);
    if (mustHold(node) || (!isAmbiguous(method) && !method.isEdited))
      return true;
    auto [known, isFirst] = oldReadings.try_emplace(node);
    if (isFirst)
      known->second = given.readings().all(kept.origins[node]);
    return !known->second.isComplete ||
           llvm::any_of(known->second.readings, [&](const Reading &reading) {
             return llvm::equal(binding, reading.binding, [](ObjectId now, ObjectId before) {
               return !now || now == before;
             });
           });
  };
  return checkRun(given.withPlan(repair), mustHold, notBefore, mayBind);
}

std::optional<Flaw> checkRepair(const Situation &given, const Plan &repair, RepairKind kind) {
  const Model &model = given.model;
  if (auto flaw = checkPrefix(model, given.plan, repair, given.executed()))
    return flaw;
  if (repair.isOutdated())
    return Fault{wordAt(repair.nodes[0].loc), "the plan does not have the latest initial tasks"};
  if (auto flaw = checkTree(model, given.types(), repair))
    return flaw;
  if (kind == RepairKind::Rederived)
    if (auto flaw = forbidAbandoning(model, repair))
      return flaw;
  if (auto flaw = checkAbandonedLine(model, repair))
    return flaw;
  if (kind == RepairKind::Rederived)
    return checkRun(given.withPlan(repair), [](NodeIndex) { return true; });
  return given.plan.isSequential(model) && repair.isSequential(model)
             ? checkSequentialRestarts(given, repair, kind)
             : checkInterleavedRestarts(given, repair, kind);
}

std::optional<Flaw> checkFlatRepair(const Situation &given, const Plan &repair) {
  if (auto flaw = checkPrefix(given.model, given.plan, repair, given.executed()))
    return flaw;
  if (auto flaw = checkTree(given.model, given.types(), repair))
    return flaw;
  return checkActions(given.withPlan(repair));
}

KindOfRepair findKind(const Situation &given, const Plan &repair, ArrayRef<RepairKind> kinds) {
  for (RepairKind kind : kinds.drop_back())
    if (!checkRepair(given, repair, kind))
      return {kind, std::nullopt};
  return {kinds.back(), checkRepair(given, repair, kinds.back())};
}

} // namespace hddl
