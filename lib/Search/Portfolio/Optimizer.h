// The best plan: by the metric, else by action costs, else by length.
#pragma once

#include "Search/Portfolio/Objective.h"
#include "Search/Portfolio/Planner.h"

namespace hddl {

/// Looks for better and better plans of a scorable model, which must outlive it.
class Improver {
public:
  Improver(const Model &model, SearchSettings settings) : model(model), settings(settings) {}

  /// Like `Scheduler::advance`: `Unsolvable` is a proof that nothing is better than `best`, which
  /// must never get worse. A plan may fail to be better, if `best` has improved meanwhile.
  std::optional<PlanningResult> advance(const Score &best);

private:
  void startWithGoalToBeat(Number metric);

  const Model &model;
  const SearchSettings settings;
  std::optional<Model> stricter;
  std::optional<Scheduler> portfolio;
};

struct OptimalResult : PlanningResult {
  /// Or the value of the metric; nothing if that is undefined, which is worse than any.
  std::optional<double> cost = 0;
};

/// At a limit it returns the best so far. Calls `onImprovement` with each plan that is better than
/// those before.
OptimalResult findOptimalPlan(const Model &model, SearchSettings settings,
                              function_ref<void(OptimalResult &)> onImprovement);

} // namespace hddl
