// The passes of this folder, each in the file of its name. docs/passes.md tells what they do.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

extern const Pass DropCostsPass;
extern const Pass FoldStaticPass;
extern const Pass InferPreconditionsPass;
extern const Pass LinearizePass;
extern const Pass LintPass;
extern const Pass LowerConditionsPass;
extern const Pass LowerEffectsPass;
extern const Pass LowerHeadsPass;
extern const Pass LowerNamesPass;
extern const Pass LowerTypesPass;
extern const Pass NormalizePass;
extern const Pass PrunePass;
extern const Pass ShieldRecursionPass;
extern const Pass SimplifyPass;
extern const Pass SplitParametersPass;

} // namespace hddl
