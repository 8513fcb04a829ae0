// Runs one repair tool on one case, in a process of its own, and verifies what it says.
#pragma once

#include "Bench/Results.h"
#include "Support/Limits.h"
#include "Verify/PlanCheck.h"

#include "llvm/Support/Error.h"

namespace hddl {

struct Contestant {
  std::string name;
  /// A shell command with `{domain}`, `{problem}`, `{plan}`, `{execution}` and maybe `{stats}`.
  std::string command;
  /// The kinds that its repairs may be of, strictest first.
  SmallVector<RepairKind, 4> kinds;
};

struct CaseFiles {
  std::string domain, problem, plan, execution, stats;
};

struct RunLimits {
  double seconds = 0;
  Limits *interruption = nullptr;
};

struct Finished {
  std::string output;
  /// "solved", "unsolvable", "limit" or "crashed", going by the exit status.
  std::string status;
  double seconds = 0;
  double peakMB = 0;
};

/// Kills the command a little after its time is up.
llvm::Expected<Finished> runCommand(StringRef command, const CaseFiles &files,
                                    const RunLimits &limits);

/// Fills in the status, kind, times, memory and distance of `result`.
llvm::Error runContestant(const Contestant &contestant, const CaseFiles &files,
                          const Situation &situation, const RunLimits &limits, Result &result);

} // namespace hddl
