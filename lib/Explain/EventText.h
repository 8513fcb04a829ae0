// Words for the events of an execution.
#pragma once

#include "IR/Execution.h"

namespace hddl {

/// As a cause: "the disturbance after 4 actions", "the failed (drop cup) after 2 actions", "the
/// observed state".
std::string nameEvent(const Model &model, const Execution &execution, size_t event);

/// What happened, as a clause without its position: "(drop cup) was tried, and failed".
std::string tellEvent(const Model &model, const Execution &execution, const Event &event);

/// A line for each event other than a disturbance: "after 2 actions, (drop cup) was ...".
std::vector<std::string> tellEvents(const Model &model, const Execution &execution);

} // namespace hddl
