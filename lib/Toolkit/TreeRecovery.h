// Finds the tree of a bare sequence of actions.
#pragma once

#include "Search/Portfolio/Planner.h"
#include "Support/Diagnostics.h"

namespace hddl {

struct TreeRecovery {
  Verdict verdict = Verdict::Limit;
  Plan plan;   ///< With a tree and labels. The actions keep theirs.
  Fault fault; ///< Why there is none.
};

/// Looks for a tree that makes `flat` a solution. If it is none, it may be a repair of kind 2 after
/// the first few surprises of `execution`, which may be null.
TreeRecovery recoverTree(const Model &model, const Plan &flat, const Execution *execution,
                         SearchSettings settings);

} // namespace hddl
