// The chart as an engine of the portfolio.
#pragma once

#include "Search/Chart/Options.h"
#include "Search/Engine.h"

namespace hddl {

/// One way to order the same complete search.
struct ChartRecipe {
  /// `OwnGoals` is `OpenGoals` with a guess at which initial task is to achieve each.
  enum class Estimate { None, OpenGoals, OwnGoals, RelaxedCosts, LowerBound };

  Tactics::Order order = Tactics::Order::ShortDetours;
  Estimate estimate = Estimate::None;
  bool prefersLongMethods = false;
  /// Bounds the depth of recursion, and raises the bound step by step.
  bool deepens = false;
  /// Shuffles its choices, and starts over after longer and longer runs.
  bool restarts = false;
  /// Learns dead ends now and then. It also keeps its turn while the search has no real choice.
  bool seeksDeadEnds = false;
};

/// The task must outlive the engine.
std::unique_ptr<Engine> makeChartEngine(const PlanningTask &task, const SearchSettings &settings,
                                        const ChartRecipe &recipe);

} // namespace hddl
