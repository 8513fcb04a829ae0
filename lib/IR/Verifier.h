// Checks the invariants of the IR, which the front end and every pass must keep.
#pragma once

#include "IR/Model.h"

#include "llvm/Support/Error.h"

namespace hddl {

/// A failure is a fault of whatever built `model`, never of the user's input.
llvm::Error verifyModel(const Model &model);

} // namespace hddl
