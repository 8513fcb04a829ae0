// --portable: names come last, so that those of helpers are lowered too.
#include "Target/Portable.h"

#include "Numbers/LowerNumbers.h"
#include "Passes/Passes.h"

namespace hddl {

static constexpr std::array PortableSteps = {
    &DropCostsPass,       &LowerNumbersPass, &SimplifyPass, &LowerEffectsPass,
    &LowerConditionsPass, &LowerHeadsPass,   &PrunePass,    &ShieldRecursionPass,
    &LowerTypesPass,      &LowerNamesPass};
const Pass PortablePass = {.name = "portable",
                           .summary =
                               "Pipeline: lower to what pandaPI, Lilotane and HyperTensioN read",
                           .needsProblem = true,
                           .first = PortableSteps};

} // namespace hddl
