// Drops finished work from a plan and its execution.
//
// What is left is an ordinary plan and execution of the same problem. A finished task of the
// problem is cancelled at the start, one that was added was never added, and what the dropped
// actions and events did to the state is a disturbance in their place.
#pragma once

#include "Execution/Situation.h"

namespace hddl {

struct Excerpt {
  Plan plan;
  /// Its edits are not applied.
  Execution execution;
};

/// `whole` is a run of `problem`, and `events` are its events as they were reported.
Excerpt forgetFinished(const Model &problem, const Situation &whole, ArrayRef<Event> events,
                       const InitialTasks &initialTasks);

} // namespace hddl
