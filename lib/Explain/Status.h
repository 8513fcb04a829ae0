// How a plan stands after its execution, as data. The inputs must fit each other.
#pragma once

#include "Toolkit/Load.h"

namespace hddl {

struct BrokenStep {
  std::optional<uint32_t> label;
  std::string step, reason, cause;
};

/// The tasks that are lacking or cancelled, the first step that fails, and the first action.
std::vector<BrokenStep> findBrokenSteps(const Inputs &whole);

/// By node.
std::vector<bool> findPastNodes(const Inputs &whole);

} // namespace hddl
