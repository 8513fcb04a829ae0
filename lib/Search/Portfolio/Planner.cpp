// The shares and delays were tuned on the IPC problems. The first entrant runs alone for about 20
// ms, in which it solves most of them.
#include "Search/Portfolio/Planner.h"

#include "Search/Chart/ChartEngine.h"
#include "Search/Portfolio/Grounded.h"

namespace hddl {

using Order = Tactics::Order;
using Estimate = ChartRecipe::Estimate;

static EngineFactory chart(ChartRecipe recipe) {
  return [recipe](const PlanningTask &task, const SearchSettings &settings) {
    return makeChartEngine(task, settings, recipe);
  };
}

static EngineFactory bestFirst(Estimate estimate) {
  return chart({.order = Order::BestFirst, .estimate = estimate});
}

ArrayRef<Entrant> planningLineup() {
  static const std::vector<Entrant> lineup = {
      {"detours", 4, 0, chart({.seeksDeadEnds = true})},
      {"depth-first", 2, 20, chart({.order = Order::DepthFirst})},
      {"long-first", 1, 22, chart({.order = Order::DepthFirst, .prefersLongMethods = true})},
      {"deepening", 2, 22, chart({.deepens = true})},
      {"goals", 2, 22, bestFirst(Estimate::OpenGoals)},
      {"restarts", 2, 40, chart({.restarts = true})},
      {"ground", 4, 40, grounded(bestFirst(Estimate::RelaxedCosts))},
  };
  return lineup;
}

/// The exact searches work up from below, while the quick ones push the bound down.
ArrayRef<Entrant> optimizingLineup() {
  static const std::vector<Entrant> lineup = {
      {"exact", 2, 0, bestFirst(Estimate::LowerBound)},
      {"exact-ground", 2, 0, grounded(bestFirst(Estimate::LowerBound))},
      {"restarts", 1, 0, chart({.restarts = true})},
      {"goals", 1, 0, bestFirst(Estimate::OpenGoals)},
  };
  return lineup;
}

std::vector<StringRef> searchNames() {
  std::vector<StringRef> names;
  for (const Entrant &entrant : planningLineup())
    names.push_back(entrant.name);
  return names;
}

} // namespace hddl
