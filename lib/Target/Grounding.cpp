// --ground: numbers become facts first, so that reachability prunes their values too.
#include "Target/Grounding.h"

#include "Ground/Ground.h"
#include "Numbers/LowerNumbers.h"

namespace hddl {

static constexpr std::array GroundSteps = {&TryLowerNumbersPass, &GroundPass};
const Pass GroundAllPass = {.name = "ground",
                            .summary = "Instantiate what state and hierarchy reachability leave",
                            .needsProblem = true,
                            .first = GroundSteps};

} // namespace hddl
