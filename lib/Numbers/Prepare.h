// Leaves as few numbers as possible to split an action on.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// Folds the ground terms that never change, and writes each quantified update out for all objects.
/// An update of a counter that is only added to, and has no price, becomes the precondition that it
/// is defined. The solutions stay the same.
void prepareNumbers(Model &model);

} // namespace hddl
