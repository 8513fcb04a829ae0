// The use cases of checking: a plan, flat or not, and an execution of it.
#pragma once

#include "Execution/Assessment.h"
#include "Search/Engine.h"
#include "Toolkit/Load.h"
#include "Verify/PlanCheck.h"

namespace hddl {

/// `Solved` is a pass. `Unsolvable` is a failure, and comes with its reason.
struct Check {
  Verdict verdict = Verdict::Solved;
  Fault fault;

  explicit operator bool() const { return verdict == Verdict::Solved; }
};

/// Gives a flat plan a tree, which makes it a solution or else a repair of kind 2 after the first
/// few events of `execution`. That may be null. A plan that has a tree stays as it is.
/// If the tree is outdated, `model` gets its network.
Check ensureTree(Model &model, Plan &plan, const Execution *execution, SearchSettings settings);

/// Whether what was read is a solution. If so, its plan has a tree afterwards.
Check verifyPlan(const Model &model, PlanReading &reading, SearchSettings settings);

/// Reports a plan that does not fit its problem, or an execution that does not fit the plan.
/// Without a tree, only the actions and the goal are looked at.
std::optional<Situation> assessInputs(const Inputs &inputs, Diagnostics &diags);

struct RepairCheck {
  RepairKind kind = RepairKind::Applicable;
  size_t distance = 0;
  std::optional<Fault> fault; ///< Set, for the last kind, if it is of none.
};
/// The first of `kinds` that what was read is of. If it is a plan, it must have a tree.
RepairCheck verifyRepair(const Situation &given, const PlanReading &repair,
                         ArrayRef<RepairKind> kinds);

} // namespace hddl
