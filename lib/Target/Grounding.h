// The pipeline that `--ground` stands for.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

extern const Pass GroundAllPass;

} // namespace hddl
