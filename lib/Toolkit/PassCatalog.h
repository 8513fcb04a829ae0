// The passes that users can ask for.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

/// In the order of `--help`.
ArrayRef<const Pass *> allPasses();

} // namespace hddl
