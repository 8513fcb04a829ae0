// The use case of repair.
#pragma once

#include "Repair/External/ExternalPlanner.h"
#include "Repair/External/Simulator.h"

namespace hddl {

enum class Minimize { Nothing, Distance, Cost };

struct RepairRequest {
  /// Each is tried when those before it have no repair. Under a time limit each gets an equal share
  /// of what is left, so that one that cannot decide leaves time for the next.
  SmallVector<Strategy, 2> strategies = {Strategy::Auto};
  SearchSettings search;
  /// The ids of unexecuted actions that must stay.
  ArrayRef<uint32_t> keep;

  // At most one of the next three may be set.
  Minimize minimizes = Minimize::Nothing;
  ExternalPlanner planner;
  /// It needs `Strategy::IPyHopper` alone.
  Simulator simulator;

  /// When minimizing, it is given the first repair, and then each better one or better bound.
  function_ref<void(const RepairResult &)> onImprovement;
};

/// Whether `result` is proved to be what the request has asked to minimize.
inline bool isProvedLeast(const RepairResult &result, Minimize what) {
  return result.verdict == Verdict::Solved &&
         (what == Minimize::Cost ? result.isCheapest
                                 : what == Minimize::Distance && result.isOptimal());
}

/// The plan needs a tree that has passed `checkTree`. Returns nothing after an error, such as an
/// execution that does not fit the plan.
std::optional<RepairResult> makeRepair(const Situation &situation, const RepairRequest &request,
                                       Diagnostics &diags);

} // namespace hddl
