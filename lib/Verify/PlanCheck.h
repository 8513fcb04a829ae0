// Whether a plan is a solution, and whether it is a repair of some kind.
#pragma once

#include "Execution/Situation.h"
#include "IR/Plan.h"
#include "Verify/Difference.h"

#include <array>

namespace hddl {

/// See docs/repair.md.
enum class RepairKind { Rederived, Applicable, Runnable, Replanned };

/// Strictest first.
inline constexpr std::array AllRepairKinds = {RepairKind::Rederived, RepairKind::Applicable,
                                              RepairKind::Replanned, RepairKind::Runnable};

/// "2", "3", "4" or "replan".
StringRef nameOf(RepairKind kind);

/// Whether the actions run through the events, and reach the goal.
std::optional<Flaw> checkActions(const Situation &situation);

/// Returns the first flaw. The plan must have a tree.
std::optional<Flaw> checkSolution(const Model &model, const Plan &plan);

// In these three the execution must fit the given plan. A flaw is one of the repair.

/// Whether `repair` keeps the executed actions, and runs. That is all that a flat one can show.
std::optional<Flaw> checkFlatRepair(const Situation &given, const Plan &repair);

/// `repair` must have a tree, and so must the given plan for every kind but 2.
std::optional<Flaw> checkRepair(const Situation &given, const Plan &repair, RepairKind kind);

struct KindOfRepair {
  RepairKind kind;
  std::optional<Flaw> flaw; ///< Set, for the last kind, if it is of none.
};
/// The first of `kinds` that `repair` is of.
KindOfRepair findKind(const Situation &given, const Plan &repair, ArrayRef<RepairKind> kinds);

} // namespace hddl
