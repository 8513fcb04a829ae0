// Compiles numbers to facts.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

extern const Pass LowerNumbersPass;
/// Where that would refuse, this keeps the numbers and warns.
extern const Pass TryLowerNumbersPass;

} // namespace hddl
