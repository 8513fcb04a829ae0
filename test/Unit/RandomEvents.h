// Random reports for a run of a random model.
#pragma once

#include "RandomModel.h"

#include "Session/Run.h"

namespace hddl::test {

/// An event, or else the text of an observation. It may be one that the run refuses.
using RandomReport = std::variant<Report, std::string>;

RandomReport randomReport(Random &random, Run &run);

} // namespace hddl::test
