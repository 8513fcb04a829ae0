// Nothing that a planner says is believed until the verifier has accepted it.
#include "Toolkit/Export.h"

namespace hddl {

std::optional<Export> Export::of(Model model, const PassManager &passes, Diagnostics &diags) {
  std::optional<PlanMap> map = passes.run(model, diags);
  if (!map)
    return std::nullopt;
  Export result;
  result.model = std::move(model);
  result.map = std::move(*map);
  return result;
}

Check Export::decode(PlanReading &reading, const Model &source, SearchSettings settings) const {
  Check check = verifyPlan(model, reading, settings);
  if (check)
    reading.plan = map.decode(*reading.plan, &source);
  return check;
}

} // namespace hddl
