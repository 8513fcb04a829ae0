// A repair as a problem for another planner, kept for as long as plans of it may come back.
#pragma once

#include "Repair/RepairSpace.h"
#include "Toolkit/Export.h"
#include "Toolkit/Load.h"

namespace hddl {

class Rewritten {
public:
  /// The inputs must fit each other. After an error in a pass, nothing else may be called.
  Rewritten(Situation given, RepairKind kind, const PassManager &passes, Diagnostics &diags);
  Rewritten(const Rewritten &) = delete;
  Rewritten &operator=(const Rewritten &) = delete;

  const Model &model() const { return exported->model; }
  void printDomain(raw_ostream &os) const;
  void printProblem(raw_ostream &os) const;
  /// Verifies a plan of `model`. If it passes, prints the repair that it stands for.
  Check printRepair(raw_ostream &os, PlanReading &reading, SearchSettings settings) const;

private:
  Situation situation;
  RepairSpace space;
  std::optional<Export> exported;
};

} // namespace hddl
