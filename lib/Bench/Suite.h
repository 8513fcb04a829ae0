// A folder of domains, problems, plans and cases, read and checked.
#pragma once

#include "Bench/Runner.h"
#include "Toolkit/Load.h"

#include <deque>

namespace hddl {

struct SuiteProblem {
  std::string domainName, name;
  /// `plan` is empty if the suite has none.
  CaseFiles files;
  Inputs inputs;

  struct StoredCase {
    std::string name, path;
    Execution execution;
    /// The problem and its plan, if the execution changes them.
    std::shared_ptr<const Inputs> edited = nullptr;
  };
  std::vector<StoredCase> cases;
};

/// `folder` holds one domain, or a folder for each. With `usesStoredCases` the executions in
/// `cases/` are read, otherwise the deviations. Returns nothing after an error.
std::optional<std::deque<SuiteProblem>> readSuite(StringRef folder, bool usesStoredCases,
                                                  Diagnostics &diags);

} // namespace hddl
