// The list of passes.
#include "Transforms/PassManager.h"

namespace hddl {

ArrayRef<Pass> allPasses() { return {}; }

} // namespace hddl
