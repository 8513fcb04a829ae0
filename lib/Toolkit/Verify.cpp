// The one place where a flat plan gets its tree.
#include "Toolkit/Verify.h"

#include "IR/Printer.h"
#include "Search/Portfolio/TreeRecovery.h"
#include "Verify/PlanCheck.h"
#include "Verify/TreeCheck.h"

namespace hddl {

static Check checkOf(std::optional<Fault> fault) {
  return fault ? Check{Verdict::Unsolvable, std::move(*fault)} : Check();
}

Check ensureTree(const Model &model, Plan &plan, const Execution *execution,
                 SearchSettings settings) {
  if (!plan.isFlat())
    return {};
  if (std::optional<Fault> fault = checkTree(model, TypeIndex(model), plan))
    return checkOf(fault);
  TreeRecovery recovery = recoverTree(model, plan, execution, settings);
  if (recovery.verdict == Verdict::Solved)
    plan = std::move(recovery.plan);
  return {recovery.verdict, std::move(recovery.fault)};
}

Check verifyPlan(const Model &model, PlanReading &reading, SearchSettings settings) {
  if (reading.misfit)
    return checkOf(reading.misfit);
  Check tree = ensureTree(model, *reading.plan, nullptr, settings);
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
