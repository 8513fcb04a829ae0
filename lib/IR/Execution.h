// How far a plan has run, and what went otherwise on the way.
#pragma once

#include "IR/Model.h"

namespace hddl {

struct Disturbance : Schema {
  uint32_t after = 0;
  std::vector<Effect> effects;
};

struct Execution {
  std::string name;
  uint32_t executed = 0;
  SMRange executedRange;
  /// Sorted by `after`; those at one position apply in the order written.
  std::vector<Disturbance> disturbances;
  /// The whole current state. It overrides what the actions and disturbances lead to.
  std::optional<FactTable> observed;

  /// The disturbances, and the observed state as a last one.
  size_t eventCount() const { return disturbances.size() + (observed ? 1 : 0); }
  uint32_t positionOf(size_t event) const {
    return event < disturbances.size() ? disturbances[event].after : executed;
  }
};

} // namespace hddl
