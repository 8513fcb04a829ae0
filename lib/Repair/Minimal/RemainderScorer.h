// What the unexecuted actions of a repair cost.
#pragma once

#include "Execution/Situation.h"
#include "Search/Portfolio/Objective.h"

namespace hddl {

class RemainderScorer {
public:
  /// The execution must fit the plan.
  explicit RemainderScorer(const Situation &given);

  Score scoreOf(const Plan &repair) const;
  bool isBetter(const Score &a, const Score &b) const { return hddl::isBetter(scorable, a, b); }

  /// A copy of the model that `makeScorable` has prepared for the rest of the execution.
  const Model scorable;
  /// The given one, with that model.
  const Situation situation;
};

} // namespace hddl
