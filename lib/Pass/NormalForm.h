// The normal form of conditions and effects, which most passes expect.
#pragma once

#include "IR/TypeIndex.h"

namespace hddl {

/// The normal form of a condition: negations on atoms only, no `imply`, nested `and` and `or`
/// merged, and constants folded. `decide` may know the value of an atom or a sort test.
Formula normalized(const Formula &formula, bool positive = true,
                   function_ref<std::optional<bool>(const Formula &)> decide = nullptr);

/// Normalizes every condition and effect. `decideAtom` may know the value of an atom.
void normalizeWith(Model &model, const TypeIndex &types,
                   function_ref<std::optional<bool>(const Atom &)> decideAtom);

} // namespace hddl
