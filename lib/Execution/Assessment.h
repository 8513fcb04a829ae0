// What an execution means for the rest of its plan.
#pragma once

#include "Explain/Failure.h"
#include "Execution/Forecast.h"
#include "Execution/History.h"

namespace hddl {

// These three are for sequential plans. `Progress` serves any.

/// The first node that starts at `executed` or later; one past the last if there is none.
uint32_t firstUnexecuted(const Plan &plan, uint32_t executed);

/// The compound nodes that have begun and reach up to the current position, outermost first.
std::vector<uint32_t> nodesUnderWay(const Plan &plan, uint32_t executed);

/// The first executed method whose precondition was false in the disturbed states, or `None`.
uint32_t firstBrokenExecuted(Interpreter &interpreter, const Plan &plan, const History &history);

struct Assessment {
  /// 1: as predicted. 2: different, but harmless. 3: a method will fail. 4: an action or the goal
  /// will, or the plan is outdated.
  unsigned problemClass = 1;
  uint32_t firstFailure = None; ///< The step that fails first.
  uint32_t firstActionFailure = None;
  /// The last position at which `firstFailure` could start, if it is a method.
  uint32_t failurePosition = None;
  /// Set if the plan fails whatever the disturbances, and so does not fit its problem.
  std::optional<Fault> misfit;
};

/// The tree must have passed `checkTree`, and the history must fit. `forecast` serves only a
/// sequential plan.
Assessment assess(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                  History &history, Forecast &forecast);

/// Also checks the history. For a flat plan, only `misfit` is worked out.
Assessment assess(const Model &model, const Plan &plan, const Execution &execution);

/// There must be one.
Failure explainFirstFailure(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                            const Assessment &assessment);

} // namespace hddl
