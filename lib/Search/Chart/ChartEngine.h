// The chart as an engine of the portfolio.
#pragma once

#include "Search/Chart/Options.h"
#include "Search/Engine.h"

namespace hddl {

/// One way to order the same complete search.
struct ChartRecipe {
  enum class Estimate { None, OpenGoals, MeansEnds, RelaxedCosts, LowerBound };

  Tactics::Order order = Tactics::Order::ShortDetours;
  Estimate estimate = Estimate::None;
  bool prefersLongMethods = false;
  /// On a detour, tries the iterations that end a loop first, and keeps to the first way that it
  /// finds.
  bool aims = false;
  /// Bounds the depth of recursion, and raises the bound step by step.
  bool deepens = false;
  /// Shuffles its choices, and starts over after longer and longer runs.
  bool restarts = false;
  /// Learns dead ends now and then. It also keeps its turn while the search has no real choice.
  bool seeksDeadEnds = false;
};

/// The task must outlive the engine.
EngineType chartEngine(const ChartRecipe &recipe);

} // namespace hddl
