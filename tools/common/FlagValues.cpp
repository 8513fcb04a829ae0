// Their names and their lines in `--help`.
#include "common/FlagValues.h"

namespace hddl {

cl::ValuesClass strategyValues() {
  auto value = [](Strategy strategy, StringRef summary) {
    return cl::OptionEnumValue{nameOf(strategy), int(strategy), summary};
  };
  return cl::values(value(Strategy::Auto, "Kind 2 or 3, with a small distance (default)"),
                    value(Strategy::Rewrite, "Kind 2: a whole solution, nothing abandoned"),
                    value(Strategy::ShopFixer, "Kind 3: resume or restart tasks, by causal links"),
                    value(Strategy::IPyHopper, "Kind 4: only make the actions run, by simulation"),
                    value(Strategy::Replan, "Plan again from the current state"));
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
