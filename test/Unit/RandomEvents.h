// Random reports for a run of a random model.
#pragma once

#include "RandomModel.h"

#include "Session/Run.h"

namespace hddl::test {

/// What `Run::report` takes; with an empty `opening`, what `Run::observe` takes. It may be one that
/// the run refuses.
struct Report {
  std::string opening, text;
};

Report randomReport(Random &random, Run &run);

} // namespace hddl::test
