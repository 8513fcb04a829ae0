// How an outdated plan differs from the latest initial network.
#pragma once

#include "IR/Plan.h"

namespace hddl {

struct Outdated {
  /// The plan must have passed `checkTree`. If it is not outdated, both lists are empty.
  Outdated(const Model &model, const Plan &plan);

  std::vector<NodeIndex> cancelled;
  /// The subtasks of the latest network that the plan has nothing for.
  std::vector<uint32_t> lacking;
};

} // namespace hddl
