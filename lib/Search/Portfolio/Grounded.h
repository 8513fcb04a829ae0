// Runs any engine on the ground form of the problem.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// The engine retires if the problem is too large to ground, or has a part that grounding loses.
EngineFactory grounded(EngineFactory inner);

} // namespace hddl
