// Carries out the events that edit the problem, so that searches and checks need not know them.
#pragma once

#include "IR/Execution.h"

namespace hddl {

/// Gives `model` the latest goal and initial network. Two things depend on the position, and become
/// facts that `execution` then changes: that a new object is not there yet, and that bans apply.
/// Call it once, before anything else uses the two together.
void applyEdits(Model &model, Execution &execution);

/// Adds each ban to the precondition of its action. With a `banSwitch`, they apply only while that
/// is true.
void compileBans(Model &model, const Bans &bans, PredicateId banSwitch = {});

/// The goal that a `:new-goal` sets.
Goal goalOf(const Event &event);

} // namespace hddl
