// Changes the current state so that a condition holds.
#pragma once

#include "State/Condition.h"

namespace hddl {

/// Returns the effect that it has applied: small, but not always the least. If it finds no way, or
/// `isEnough` then says no, it returns nothing and leaves the state. The predicates and functions
/// must be fluent in `world`.
std::optional<Effect> assume(World &world, const Schema &scope, const Formula &formula,
                             Objects binding, function_ref<bool()> isEnough);

/// A value of the ground `term` with which a comparison is `wanted`, at or next to its boundary.
/// Undefined if none is found; it looks only where a linear comparison has its boundary.
Number valueThatSatisfies(World &world, const Comparison &comparison, bool wanted,
                          const ObjectId *binding, const FunctionTerm &term);

/// The terms that a comparison reads, ground, from left to right.
std::vector<FunctionTerm> groundTermsOf(const Comparison &comparison, const ObjectId *binding);

} // namespace hddl
