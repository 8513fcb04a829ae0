// Whether a plan is a solution, and whether it is a repair of some kind.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Diagnostics.h"

#include <array>

namespace hddl {

/// See docs/repair.md.
enum class RepairKind { Rederived, Applicable, Runnable, Replanned };

/// Strictest first.
inline constexpr std::array AllRepairKinds = {RepairKind::Rederived, RepairKind::Applicable,
                                              RepairKind::Replanned, RepairKind::Runnable};

/// "2", "3", "4" or "replan".
StringRef nameOf(RepairKind kind);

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

/// The unexecuted actions that a repair drops and adds, as positions in the two plans.
struct PlanDifference {
  std::vector<uint32_t> dropped;
  std::vector<uint32_t> added;

  size_t distance() const { return dropped.size() + added.size(); }
};
PlanDifference comparePlans(const Plan &original, const Plan &repair, uint32_t executed);

/// For each ground task of `from`, its id in `to`, or none.
IdVector<GroundTaskId, GroundTaskId> translateTasks(const Plan &from, const Plan &to);

} // namespace hddl
