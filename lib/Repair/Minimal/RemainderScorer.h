// What the unexecuted actions of a repair cost.
#pragma once

#include "Execution/History.h"
#include "Search/Portfolio/Objective.h"

namespace hddl {

class RemainderScorer {
public:
  /// The execution must fit the plan.
  RemainderScorer(const Model &model, const Plan &plan, const Execution &execution);

  Score scoreOf(const Plan &repair);
  bool isBetter(const Score &a, const Score &b) const { return hddl::isBetter(scorable, a, b); }

  /// A copy of the model that `makeScorable` has prepared for the rest of the execution.
  const Model scorable;

private:
  TypeIndex types;
  Interpreter interpreter;
  StateId current;
  uint32_t executed;
};

} // namespace hddl
