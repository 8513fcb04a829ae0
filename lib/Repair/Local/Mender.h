// Looks for a repair near the failure, keeping all of the tree that still applies.
#pragma once

#include "Execution/Forecast.h"
#include "Execution/History.h"
#include "Search/Chart/Chart.h"
#include "Search/Portfolio/Planner.h"

namespace hddl {

struct MendPolicy {
  /// What replanning a task that is under way means.
  enum class UnderWay {
    Restart,  ///< It begins again from the current state.
    Rederive, ///< It is decomposed anew from its own start, through the executed actions.
  };

  UnderWay underWay = UnderWay::Restart;
  /// Whether the preconditions of kept methods must hold.
  bool checksKeptMethods = true;
  /// Whether to pass over earlier tasks that cannot change what the failing step reads.
  bool backjumps = true;
  /// How much work to spend on a better repair once there is one.
  uint64_t patience = 0;
  ActionVeto veto;
};

struct RepairContext {
  Workspace &workspace;
  const Plan &plan;
  const History &history;
  StateId expected; ///< The current state as the plan was made for it.
  Forecast &forecast;
  Limits &limits;
};

/// Quick and incomplete: finding nothing proves nothing. `failure` is the first step that fails.
/// The result has labels.
std::optional<Plan> mend(const RepairContext &context, uint32_t failure, const MendPolicy &policy);

} // namespace hddl
