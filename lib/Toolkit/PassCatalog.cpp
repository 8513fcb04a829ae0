// A pass that is listed here has a flag, and is covered by the property test of passes.
#include "Toolkit/PassCatalog.h"

#include "Numbers/LowerNumbers.h"
#include "Passes/Passes.h"
#include "Target/Grounding.h"
#include "Target/Portable.h"

namespace hddl {

ArrayRef<const Pass *> allPasses() {
  static constexpr std::array Passes = {
      &LintPass,         &NormalizePass,          &FoldStaticPass,
      &PrunePass,        &InferPreconditionsPass, &SimplifyPass,
      &LowerEffectsPass, &LowerConditionsPass,    &LowerTypesPass,
      &LowerHeadsPass,   &LowerNamesPass,         &ShieldRecursionPass,
      &DropCostsPass,    &PortablePass,           &SplitParametersPass,
      &LowerNumbersPass, &GroundAllPass,          &LinearizePass};
  return Passes;
}

} // namespace hddl
