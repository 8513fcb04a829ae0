// The engine for scarce resources: a beam search over which initial task comes next, and how.
//
// Depth-first search spends freely on the first tasks, and finds out only at the last that nothing
// is left. This one does a task at a time too, in its thriftiest ways, and keeps the few states
// that have most left. When a round fails, the next has a wider beam, and starts sooner on the
// tasks that were left over. It proves nothing.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// It needs a model with resources, whose initial network has no parameters.
EngineType thriftEngine();

} // namespace hddl
