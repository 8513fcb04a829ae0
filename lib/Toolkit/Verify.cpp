// The one place where a flat plan gets its tree.
#include "Toolkit/Verify.h"

#include "Explain/Flaws.h"
#include "Toolkit/TreeRecovery.h"
#include "Verify/Difference.h"
#include "Verify/PlanCheck.h"
#include "Verify/TreeCheck.h"
#include "Verify/Versions.h"

namespace hddl {

static Check checkOf(const Model &model, const Plan &plan, const std::optional<Flaw> &flaw) {
  return flaw ? Check{Verdict::Unsolvable, explain(Situation(model, plan), *flaw)} : Check();
}

static Check recover(const Model &model, Plan &plan, const Execution *execution,
                     SearchSettings settings) {
  if (std::optional<Flaw> flaw = checkTree(model, TypeIndex(model), plan))
    return checkOf(model, plan, flaw);
  TreeRecovery recovery = recoverTree(model, plan, execution, settings);
  if (recovery.verdict == Verdict::Solved)
    plan = std::move(recovery.plan);
  return {recovery.verdict, std::move(recovery.fault)};
}

Check ensureTree(Model &model, Plan &plan, const Execution *execution, SearchSettings settings) {
  if (!plan.isFlat())
    return {};
  if (!execution || !execution->editsProblem())
    return recover(model, plan, execution, settings);
  // The plan may have been made for an earlier goal too.
  Model version = model;
  if (llvm::any_of(execution->events, [](const Event &event) { return event.is<NewGoal>(); }))
    version.goal = {};
  Check check;
  forEachVersion(model, *execution, nullptr, [&](Method network, bool) {
    version.network = std::move(network);
    check = recover(version, plan, execution, settings);
    return check.verdict != Verdict::Unsolvable;
  });
  return check ? checkOf(model, plan, fitToVersion(model, *execution, plan)) : check;
}

Check verifyPlan(const Model &model, PlanReading &reading, SearchSettings settings) {
  if (reading.misfit)
    return {Verdict::Unsolvable, *reading.misfit};
  Check tree = reading.plan->isFlat() ? recover(model, *reading.plan, nullptr, settings) : Check();
  return tree ? checkOf(model, *reading.plan, checkSolution(model, *reading.plan)) : tree;
}

std::optional<Situation> assessInputs(const Inputs &inputs, Diagnostics &diags) {
  std::optional<Fault> misfit = inputs.planMisfit;
  if (!misfit) {
    Situation situation = inputs.situation();
    if (misfit = explain(situation, situation.assessment().misfit); !misfit)
      return situation;
  }
  diags.error(*misfit);
  return std::nullopt;
}

RepairCheck verifyRepair(const Situation &given, const PlanReading &repair,
                         ArrayRef<RepairKind> kinds) {
  if (repair.misfit)
    return {.fault = repair.misfit};
  auto [kind, flaw] = findKind(given, *repair.plan, kinds);
  if (flaw)
    return {.fault = explain(given.withPlan(*repair.plan), *flaw)};
  return {kind, comparePlans(given.plan, *repair.plan, given.executed()).distance()};
}

} // namespace hddl
