// From a repair problem to text, and from a plan of that text to a repair.
#include "Toolkit/Rewritten.h"

#include "IR/Printer.h"

namespace hddl {

Rewritten::Rewritten(Inputs whole, RepairKind kind, const PassManager &passes, Diagnostics &diags)
    : inputs(std::move(whole)), space(inputs.model, *inputs.plan, *inputs.execution, kind),
      exported(Export::of(space.model, passes, diags)) {}

void Rewritten::printDomain(raw_ostream &os) const { hddl::printDomain(os, model()); }

void Rewritten::printProblem(raw_ostream &os) const { hddl::printProblem(os, model()); }

Check Rewritten::printRepair(raw_ostream &os, PlanReading &reading, SearchSettings settings) const {
  Check check = exported->decode(reading, space.model, settings);
  if (check)
    printPlan(os, inputs.model, space.decode(*reading.plan));
  return check;
}

} // namespace hddl
