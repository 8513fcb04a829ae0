// The complete planner: which engines run, and with what share of the work.
#pragma once

#include "Search/Portfolio/Portfolio.h"

namespace hddl {

/// The engines that suit a task. `only` is as in `SearchSettings`.
ArrayRef<Entrant> lineupFor(const PlanningTask &task, StringRef only = {});

/// The names that `SearchSettings::only` may have.
std::vector<StringRef> searchNames();

inline Scheduler portfolioFor(const PlanningTask &task, SearchSettings settings) {
  return makePortfolio(task, settings, lineupFor(task, settings.only));
}

inline PlanningResult findPlan(const PlanningTask &task, SearchSettings settings) {
  return portfolioFor(task, settings).finish();
}

} // namespace hddl
