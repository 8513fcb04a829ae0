// An engine that finds no plans, but can show that there is none where progression would never end.
//
// It works out which facts may ever hold if nothing is forgotten, like `Relaxation`. But it lets an
// action run only once the hierarchy has called for it, and all that is ordered before it may be
// done. Arguments that a task does not fix stay open, so the model is not grounded.
#pragma once

#include "Search/Engine.h"

namespace hddl {

EngineType relaxedEngine();

} // namespace hddl
