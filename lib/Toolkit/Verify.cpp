// The one place where a flat plan gets its tree.
#include "Toolkit/Verify.h"

#include "IR/Printer.h"
#include "Search/Portfolio/TreeRecovery.h"
#include "Verify/PlanCheck.h"
#include "Verify/TreeCheck.h"
#include "Verify/Versions.h"

namespace hddl {

static Check checkOf(std::optional<Fault> fault) {
  return fault ? Check{Verdict::Unsolvable, std::move(*fault)} : Check();
}

static Check recover(const Model &model, Plan &plan, const Execution *execution,
                     SearchSettings settings) {
  if (std::optional<Fault> fault = checkTree(model, TypeIndex(model), plan))
    return checkOf(fault);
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
  if (llvm::any_of(execution->events,
                   [](const Event &event) { return event.kind == Event::Kind::NewGoal; }))
    version.goal = {};
  Check check;
  forEachVersion(model, *execution, std::nullopt, [&](Method network, bool) {
    version.network = std::move(network);
    check = recover(version, plan, execution, settings);
    return check.verdict != Verdict::Unsolvable;
  });
  return check ? checkOf(fitToVersion(model, *execution, plan)) : check;
}

Check verifyPlan(const Model &model, PlanReading &reading, SearchSettings settings) {
  if (reading.misfit)
    return checkOf(reading.misfit);
  Check tree = reading.plan->isFlat() ? recover(model, *reading.plan, nullptr, settings) : Check();
  return tree ? checkOf(checkSolution(model, *reading.plan)) : tree;
}

std::optional<Assessment> assessInputs(const Inputs &inputs, Diagnostics &diags) {
  Assessment assessment = inputs.planMisfit ? Assessment{.misfit = inputs.planMisfit}
                                            : assess(inputs.model, *inputs.plan, *inputs.execution);
  if (!assessment.misfit)
    return assessment;
  diags.error(*assessment.misfit);
  return std::nullopt;
}

} // namespace hddl
