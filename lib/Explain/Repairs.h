// Tells in plain sentences what happened and what a repair does about it.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// "class N", and what will fail.
void printAssessment(raw_ostream &os, const Model &model, const Plan &plan,
                     const Execution &execution, const Assessment &assessment);

/// `strategies` gave `result`. Without a repair, it tries the others briefly.
void explainRepair(raw_ostream &os, const Model &model, const Plan &plan,
                   const Execution &execution, ArrayRef<Strategy> strategies,
                   SearchSettings settings, const RepairResult &result);

/// The first unexecuted method of a repair whose precondition is false; kind 4 allows that.
std::optional<Fault> findBrokenMethod(const Model &model, const Plan &repair,
                                      const Execution &execution);

} // namespace hddl
