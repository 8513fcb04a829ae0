// Keeps the declarations of a transformed model true to its bodies.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// Makes constants of the objects that the domain names, and widens to `object` each parameter of a
/// predicate or function that some use does not fit. Neither changes what the model means, and the
/// reader insists on both.
void completeDeclarations(Model &model);

} // namespace hddl
