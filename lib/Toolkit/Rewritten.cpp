// From a repair problem to text, and from a plan of that text to a repair.
#include "Toolkit/Rewritten.h"

#include "IR/Printer.h"

namespace hddl {

Rewritten::Rewritten(Situation given, RepairKind kind, const PassManager &passes,
                     Diagnostics &diags)
    : situation(std::move(given)), space(situation, kind, {}, RepairSpace::Form::Printed),
      exported(Export::of(space.model, passes, diags)) {}

void Rewritten::printDomain(raw_ostream &os) const { hddl::printDomain(os, model()); }

void Rewritten::printProblem(raw_ostream &os) const { hddl::printProblem(os, model()); }

Check Rewritten::printRepair(raw_ostream &os, PlanReading &reading, SearchSettings settings) const {
  Check check = exported->decode(reading, space.model, settings);
  if (check)
    printPlan(os, situation.model, space.decode(*reading.plan));
  return check;
}

} // namespace hddl
