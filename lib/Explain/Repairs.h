// Tells in plain sentences what happened and what a repair does about it.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// "class N", and what will fail.
void printAssessment(raw_ostream &os, const Situation &situation);

/// `strategies` gave `result`. Without a repair, it tries the others briefly.
void explainRepair(raw_ostream &os, const Situation &situation, ArrayRef<Strategy> strategies,
                   SearchSettings settings, const RepairResult &result);

} // namespace hddl
