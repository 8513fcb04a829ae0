// Lets several engines take turns on one planning task.
#pragma once

#include "Search/Scheduler.h"

namespace hddl {

/// An engine's entry in a lineup.
struct Entrant {
  StringRef name;
  /// Of the work, relative to the others.
  unsigned share = 1;
  /// In turns of the first entrant.
  unsigned startsAfter = 0;
  EngineType type;
  /// The entrants of a portfolio that it runs in turn. `SearchSettings::only` may name these too.
  ArrayRef<Entrant> within = {};
};

/// With those of `lineup` that support the task. `lineup` must outlive it.
Scheduler makePortfolio(const PlanningTask &task, SearchSettings settings,
                        ArrayRef<Entrant> lineup);

} // namespace hddl
