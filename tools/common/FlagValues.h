// The values of flags that several tools have.
#pragma once

#include "Repair/Repair.h"
#include "common/Tool.h"

namespace hddl {

cl::ValuesClass strategyValues();
cl::ValuesClass repairKindValues();

} // namespace hddl
