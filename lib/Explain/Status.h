// The steps that will fail, each with its reason, as data for the library.
#pragma once

#include "Execution/Situation.h"

namespace hddl {

struct BrokenStep {
  std::optional<uint32_t> label;
  std::string step, reason, cause;
};

/// The tasks that are lacking or cancelled, the first step that fails, and the first action.
std::vector<BrokenStep> findBrokenSteps(const Situation &situation);

} // namespace hddl
