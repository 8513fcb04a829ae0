// What an execution means for the rest of its plan.
#pragma once

#include "Execution/Flaw.h"
#include "Execution/Forecast.h"

namespace hddl {

class Situation;

struct Assessment {
  /// 1: as predicted. 2: different, but harmless. 3: a method will fail. 4: an action or the goal
  /// will, or the plan is outdated.
  unsigned problemClass = 1;
  /// The step that fails first, and the first among the actions and the goal.
  std::optional<Step> firstFailure, firstActionFailure;
  /// Set if the execution cannot have happened, or the plan fails whatever the events.
  std::optional<Flaw> misfit;
};

/// Others ask `Situation::assessment`. `forecast` serves only a sequential plan.
Assessment assess(const Situation &situation, Forecast &forecast);

/// The first executed method of a sequential plan whose precondition was false in the disturbed
/// states, or `None`. `plan` is the situation's, or another with the same executed actions.
NodeIndex firstBrokenExecuted(const Situation &situation, const Plan &plan);

} // namespace hddl
