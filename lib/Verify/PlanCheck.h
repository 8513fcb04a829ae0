// Whether a plan is a solution, and whether it is a repair of some kind.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Diagnostics.h"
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

/// Whether the actions run through the events of `execution`, and reach the goal. Their arguments
/// must have passed `checkTree`.
std::optional<Fault> checkActions(const Model &model, const Plan &plan, const Execution &execution);
/// Whether `repair` keeps the executed actions, and runs. That is all that a flat one can show.
std::optional<Fault> checkFlatRepair(const Model &model, const Plan &original,
                                     const Execution &execution, const Plan &repair);

/// Returns the first fault. The plan must have a tree.
std::optional<Fault> checkSolution(const Model &model, const Plan &plan);

/// Returns the first fault of `repair`, which must have a tree. `original` must fit `execution`,
/// and needs a tree for every kind but 2.
std::optional<Fault> checkRepair(const Model &model, const Plan &original,
                                 const Execution &execution, const Plan &repair, RepairKind kind);

struct KindOfRepair {
  RepairKind kind;
  std::optional<Fault> fault; ///< Set, for the last kind, if it is of none.
};
/// The first of `kinds` that `repair` is of.
KindOfRepair findKind(const Model &model, const Plan &original, const Execution &execution,
                      const Plan &repair, ArrayRef<RepairKind> kinds);

} // namespace hddl
