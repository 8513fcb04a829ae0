// Tells in plain sentences what happened and what a repair does about it.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// "class N", and what will fail.
void printAssessment(raw_ostream &os, const Model &model, const Plan &plan,
                     const Execution &execution, const Assessment &assessment);

void explainRepair(raw_ostream &os, const Model &model, const Plan &plan,
                   const Execution &execution, Strategy strategy, const RepairResult &result);

/// The first unexecuted method of a repair whose precondition is false; kind 4 allows that.
std::optional<Fault> findBrokenMethod(const Model &model, const Plan &repair,
                                      const Execution &execution);

/// The dropped and added actions, each with `-` or `+`, among a few unchanged ones.
void printDiff(raw_ostream &os, const Model &model, const Plan &plan, const Plan &repair,
               uint32_t executed);

/// The topmost tasks of `repair` that are decomposed otherwise than in `plan`, by their labels.
std::vector<uint32_t> replannedNodes(const Plan &plan, const Plan &repair);

} // namespace hddl
