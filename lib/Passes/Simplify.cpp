// --simplify: folding first lets pruning see more.
#include "Passes/Passes.h"

namespace hddl {

static constexpr std::array SimplifySteps = {&FoldStaticPass, &PrunePass};
const Pass SimplifyPass = {.name = "simplify",
                           .summary = "Pipeline: fold-static, prune",
                           .needsProblem = true,
                           .first = SimplifySteps};

} // namespace hddl
