// The repair strategies.
#pragma once

#include "Search/Planner.h"
#include "Semantics/Assessment.h"
#include "Semantics/PlanCheck.h"

namespace hddl {

enum class Strategy { Auto, Rewrite, ShopFixer, IPyHopper, Replan };

/// "auto", "rewrite", "shopfixer", "ipyhopper" or "replan".
StringRef nameOf(Strategy strategy);

/// The kinds of repair that a strategy may return.
SmallVector<RepairKind, 2> kindsOf(Strategy strategy);

struct RepairOptions {
  Strategy strategy = Strategy::Auto;
  SearchSettings search;
  /// Actions that fail although the model allows them. For `IPyHopper` only.
  ActionVeto veto;
};

struct RepairResult {
  Verdict verdict = Verdict::Limit;
  /// If its `misfit` is set, the inputs do not belong together and nothing was searched.
  Assessment assessment;
  RepairKind kind = RepairKind::Applicable;
  Plan plan;
  size_t distance = 0;
};

/// Each strategy is complete for its kind. The model must be totally ordered, and the plan must
/// have a tree that has passed `checkTree`.
RepairResult repairPlan(const Model &model, const Plan &plan, const Execution &execution,
                        const RepairOptions &options);

} // namespace hddl
