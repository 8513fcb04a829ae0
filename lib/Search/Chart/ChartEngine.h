// One of the complementary searches of the planner.
#pragma once

#include "Search/Chart/Chart.h"
#include "Search/Portfolio/Planner.h"

namespace hddl {

/// How a worker orders the same complete search.
struct Recipe {
  enum class Estimate { None, OpenGoals, RelaxedCosts, LowerBound };

  StringRef name;
  unsigned share = 1; ///< Of the planner's work.
  SearchOptions::Order order = SearchOptions::Order::ShortDetours;
  Estimate estimate = Estimate::None;
  bool grounds = false;
  bool prefersLongMethods = false;
  bool deepens = false;
  bool restarts = false; ///< With shuffled choices, after longer and longer runs.
  bool seeksDeadEnds = false;
  /// In turns of the first search.
  unsigned startsAfter = 0;
};

/// Sets itself up in its first turn, so that an easy problem pays for one search only.
class Worker {
public:
  Worker(const PlanningTask &task, const SearchSettings &settings, Recipe recipe);
  ~Worker();

  std::optional<PlanningResult> takeTurn();

  const Recipe recipe;
  uint64_t work = 0;
  /// Set if this search does not suit the problem.
  bool hasRetired = false;
  /// Set from another thread once the problem is decided.
  std::atomic<bool> isUnneeded = false;

private:
  struct State;

  void addAdvice(const Hierarchy &hierarchy, SearchOptions &options);
  bool setUp();
  void reconsider();
  PlanningResult extract();

  const PlanningTask &task;
  const SearchSettings &settings;
  std::unique_ptr<State> state;
  uint64_t groundingBudget;
};

} // namespace hddl
