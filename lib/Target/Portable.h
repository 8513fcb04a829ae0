// The dialect of HDDL that pandaPI, Lilotane and HyperTensioN all read.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

extern const Pass PortablePass;

} // namespace hddl
