// One simulation of the plan under its execution.
#include "common/RepairInputs.h"

namespace hddl {

std::optional<Assessment> assessInputs(const Inputs &inputs, Diagnostics &diags) {
  Assessment assessment = inputs.planMisfit ? Assessment{.misfit = inputs.planMisfit}
                                            : assess(inputs.model, *inputs.plan, *inputs.execution);
  if (!assessment.misfit)
    return assessment;
  diags.error(*assessment.misfit);
  return std::nullopt;
}

PlanFile readRepairFile(StringRef path, const Model &model, Diagnostics &diags) {
  PlanFile file = readPlanFile(path, model, diags);
  if (!file.saysUnsolvable && !(file.plan && file.plan->isFlat()))
    return file;
  diags.error("'" + path + "' holds no plan with a tree, which a repair must have");
  return {};
}

cl::ValuesClass repairKindValues() {
  return cl::values(
      clEnumValN(RepairKind::Rederived, "2",
                 "A whole solution that begins with the executed actions"),
      clEnumValN(RepairKind::Applicable, "3", "Tasks may be resumed or restarted"),
      clEnumValN(RepairKind::Runnable, "4", "As 3, and kept methods need not apply"),
      clEnumValN(RepairKind::Replanned, "replan", "The initial task network restarts"));
}

} // namespace hddl
