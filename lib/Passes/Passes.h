// The entry point of each pass. docs/passes.md tells what they do.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

bool lint(PassContext &context);

bool normalize(PassContext &context);
bool foldStatic(PassContext &context);
bool prune(PassContext &context);
bool inferPreconditions(PassContext &context);

bool lowerEffects(PassContext &context);
bool lowerConditions(PassContext &context);
bool lowerTypes(PassContext &context);
bool lowerHeads(PassContext &context);
bool lowerNames(PassContext &context);
bool shieldRecursion(PassContext &context);
bool dropCosts(PassContext &context);

bool splitParameters(PassContext &context);
bool ground(PassContext &context);
bool linearize(PassContext &context);

} // namespace hddl
