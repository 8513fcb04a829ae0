// Asks a SAT solver for a tree of bounded depth, and raises the bound while there is none.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// It retires when the formula grows too large. It has a proof only where the bound on depth cut
/// nothing off.
EngineType satEngine();

} // namespace hddl
