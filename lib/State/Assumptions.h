// Changes the current state so that a condition holds.
#pragma once

#include "State/Condition.h"

namespace hddl {

/// Returns the facts that it has changed: few, but not always the fewest. If it finds no way, it
/// returns nothing and leaves the state. The predicates must be fluent in `world`.
std::optional<SmallVector<FactId>> assume(World &world, const Schema &scope, const Formula &formula,
                                          Objects binding);

} // namespace hddl
