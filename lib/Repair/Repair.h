// The repair strategies.
#pragma once

#include "Execution/Assessment.h"
#include "Repair/Local/Mender.h"
#include "Search/Portfolio/Planner.h"
#include "Search/Scheduler.h"
#include "Verify/PlanCheck.h"

namespace hddl {

enum class Strategy { Auto, Rewrite, ShopFixer, IPyHopper, Replan };

/// "auto", "rewrite", "shopfixer", "ipyhopper" or "replan".
StringRef nameOf(Strategy strategy);
/// "auto,replan".
std::string nameOf(ArrayRef<Strategy> strategies);

/// The kinds of repair that a strategy may return.
SmallVector<RepairKind, 2> kindsOf(Strategy strategy);

/// Only `auto` goes on looking once it has a local repair.
Patience patienceOf(Strategy strategy, const Model &model);

struct RepairOptions {
  Strategy strategy = Strategy::Auto;
  SearchSettings search;
  /// Actions that fail although the model allows them. For `IPyHopper` only.
  ActionVeto veto;
  /// The positions, each once, of unexecuted actions that must stay.
  std::vector<uint32_t> commitments;
  /// How much work to spend on improving a local repair. Each strategy has its own default.
  std::optional<Patience> patience;
  /// Gives up, with `Verdict::Limit`, after this many turns of the complete search. With 0, it
  /// looks for a local repair only.
  size_t maxTurns = SIZE_MAX;

  /// For a scheduler whose contenders are the kinds. Each of those has the threads to itself.
  Scheduler schedulerOfKinds() const {
    return Scheduler({search.limits, 1}, kindsOf(strategy).size());
  }
};

struct RepairResult {
  Verdict verdict = Verdict::Limit;
  /// If its `misfit` is set, the inputs do not belong together and nothing was searched.
  Assessment assessment;
  RepairKind kind = RepairKind::Applicable;
  Strategy strategy = Strategy::Auto; ///< Of a list, the one that was tried last.
  Plan plan;
  size_t distance = 0;
  size_t lowerBound = 0; ///< On the distance. Only minimizing raises it.
  // Only when minimizing cost.
  std::optional<double> cost; ///< Of the remainder, or the value of the metric if that is defined.
  bool isCheapest = false;
  /// With `Unsolvable`: there would be a repair without the commitments.
  bool isBlockedByCommitments = false;

  bool isOptimal() const { return lowerBound == distance; }
};

/// Each strategy is complete for its kind. The plan must have a tree that has passed `checkTree`.
RepairResult repairPlan(const Situation &situation, const RepairOptions &options);

} // namespace hddl
