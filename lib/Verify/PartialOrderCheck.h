// Checks plans of models that are not totally ordered.
#pragma once

#include "State/Interpreter.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// Subtasks may be listed in any order, and tasks may interleave. As the HDDL standard has it, a
/// method's precondition is like an action before all its subtasks: it must hold at some point
/// that the ordering constraints allow.
std::optional<Fault> checkPartialOrder(Interpreter &interpreter, const Plan &plan,
                                       const Execution &execution);

} // namespace hddl
