// Carries out the events that edit the problem, so that searches and checks need not know them.
#pragma once

#include "IR/Execution.h"

namespace hddl {

/// Gives `model` the latest goal and initial network. Two things depend on the position, and become
/// facts that `execution` then changes: that a new object is not there yet, and that bans apply.
/// Call it once, before anything else uses the two together.
void applyEdits(Model &model, Execution &execution);

/// The part of that for bans: each joins the precondition of its action.
void compileBans(Model &model, Execution &execution);

/// The goal that a `:new-goal` sets.
Goal goalOf(const Event &event);

} // namespace hddl
