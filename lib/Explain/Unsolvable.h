// Tells in a few lines why a problem has no plan.
#pragma once

#include "Search/Engine.h"

namespace hddl {

void explainUnsolvable(raw_ostream &os, const Model &model, SearchSettings settings);

} // namespace hddl
