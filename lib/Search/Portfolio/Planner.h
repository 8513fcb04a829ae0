// The complete planner: which engines run, and with what share of the work.
#pragma once

#include "Search/Portfolio/Portfolio.h"

namespace hddl {

/// The engines that look for any plan.
ArrayRef<Entrant> planningLineup();
/// The engines that look for a cheaper plan than a given one.
ArrayRef<Entrant> optimizingLineup();

/// The names that `SearchSettings::only` may have.
std::vector<StringRef> searchNames();

inline PlanningResult findPlan(PlanningTask task, SearchSettings settings) {
  return Portfolio(std::move(task), settings, planningLineup()).finish();
}

} // namespace hddl
