// Words for numbers that are not as needed.
#pragma once

#include "State/Interpreter.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// "(energy rover0) is 5, and 8 is needed", for a comparison that should be `wanted` now, and is
/// not.
std::string explainComparison(World &world, const Schema &scope, const Comparison &comparison,
                              bool wanted, ArrayRef<ObjectId> binding);

/// The ground term in a comparison that is undefined, or else most likely fell short. It has no
/// function if none of them can change.
FunctionTerm blameTerm(const World &world, const Comparison &comparison,
                       ArrayRef<ObjectId> binding);

/// See `Unmet::lacking`.
Number shortfallOf(World &world, const Comparison &comparison, bool wanted,
                   ArrayRef<ObjectId> binding, const FunctionTerm &term);

/// How `term` got the value that it has at `position`. It replays the plan.
std::string traceValue(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                       uint32_t position, const FunctionTerm &term, uint32_t &lastEvent);

/// What is wrong with `Writes::fault`, which must be set.
std::string explainFault(const World &world, const Writes &writes);
Fault blameEvent(const World &world, const Event &event, const Writes &writes);

} // namespace hddl
