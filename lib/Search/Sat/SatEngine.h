// Asks a SAT solver for a tree of bounded depth, and raises the bound while there is none.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// For a totally ordered model, with no execution to follow. It retires on numbers or a veto, and
/// when the formula grows too large. It has a proof only where the bound cut nothing off.
std::unique_ptr<Engine> makeSatEngine(const PlanningTask &task, const SearchSettings &settings);

} // namespace hddl
