// The shares and delays were tuned on the IPC problems. The first entrant runs alone for about 20
// ms, in which it solves most of them.
#include "Search/Portfolio/Planner.h"

#include "Search/Chart/ChartEngine.h"
#include "Search/Portfolio/Adapters.h"
#include "Search/Progression/ProgressionEngine.h"
#include "Search/Relaxed/RelaxedEngine.h"
#include "Search/Sat/SatEngine.h"
#include "Search/Thrift/ThriftEngine.h"

namespace hddl {

using Order = Tactics::Order;
using Estimate = ChartRecipe::Estimate;

static EngineType bestFirst(Estimate estimate) {
  return chartEngine({.order = Order::BestFirst, .estimate = estimate});
}

static ArrayRef<Entrant> totalOrderLineup() {
  static const std::vector<Entrant> lineup = {
      {"detours", 12, 0, chartEngine({.aims = true, .seeksDeadEnds = true})},
      {"depth-first", 2, 20, chartEngine({.order = Order::DepthFirst})},
      {"long-first", 1, 22, chartEngine({.order = Order::DepthFirst, .prefersLongMethods = true})},
      {"deepening", 1, 22, chartEngine({.deepens = true})},
      {"goals", 2, 22, bestFirst(Estimate::OpenGoals)},
      {"burden", 3, 22, bestFirst(Estimate::MeansEnds)},
      {"restarts", 1, 40, chartEngine({.restarts = true})},
      {"ground", 8, 40, grounded(bestFirst(Estimate::RelaxedCosts))},
      {"sat", 22, 40, withoutExecution(satEngine())},
  };
  return lineup;
}

/// Many broken plans have no repair, which dead ends prove. And a disturbance undoes goals that the
/// old plan, as a guide, does not lead back to.
static ArrayRef<Entrant> totalOrderRepairers() {
  static const std::vector<Entrant> lineup = [] {
    std::vector<Entrant> entrants = totalOrderLineup();
    for (Entrant &entrant : entrants)
      if (entrant.name == "detours" || entrant.name == "goals")
        entrant.share = 16;
    return entrants;
  }();
  return lineup;
}

/// The exact searches work up from below, while the quick ones push the bound down.
static ArrayRef<Entrant> totalOrderOptimizers() {
  static const std::vector<Entrant> lineup = {
      {"exact", 2, 0, bestFirst(Estimate::LowerBound)},
      {"exact-ground", 2, 0, grounded(bestFirst(Estimate::LowerBound))},
      {"restarts", 1, 0, chartEngine({.restarts = true})},
      {"goals", 1, 0, bestFirst(Estimate::OpenGoals)},
  };
  return lineup;
}

static Entrant inOrder(StringRef name, unsigned share, unsigned startsAfter, Ordering ordering,
                       ArrayRef<Entrant> lineup) {
  EngineType type = ordered(ordering, lineup);
  return {name, share, startsAfter, ordering == Ordering::Written ? type : slowOnWideNetworks(type),
          lineup};
}

/// Order first, interleave second: most problems have a plan in which tasks do not interleave, and
/// the chart finds that much sooner.
static ArrayRef<Entrant> partialOrderLineup() {
  using enum ProgressionRecipe::Order;
  static const std::vector<Entrant> lineup = {
      inOrder("written-order", 6, 0, Ordering::Written, totalOrderLineup()),
      {"relaxed", 2, 3, relaxedEngine()},
      inOrder("inferred-order", 1, 10, Ordering::Inferred, totalOrderLineup()),
      inOrder("chosen-order", 6, 20, Ordering::Chosen, totalOrderLineup()),
      {"progression", 2, 20, slowOnWideNetworks(prepared(progressionEngine({SmallestFirst})))},
      {"ground-progression", 3, 40,
       slowOnWideNetworks(prepared(grounded(progressionEngine({RelaxedCosts}), true)))},
  };
  return lineup;
}

static ArrayRef<Entrant> partialOrderOptimizers() {
  using enum ProgressionRecipe::Order;
  static const std::vector<Entrant> lineup = {
      {"exact-progression", 2, 0, prepared(progressionEngine({CheapestFirst}))},
      {"exact-ground-progression", 2, 0, grounded(progressionEngine({CheapestFirst}))},
      inOrder("written-order", 2, 0, Ordering::Written, totalOrderOptimizers()),
      inOrder("chosen-order", 2, 0, Ordering::Chosen, totalOrderOptimizers()),
  };
  return lineup;
}

/// `others`, and the engine for resources with about a third of the work.
static std::vector<Entrant> withThrift(ArrayRef<Entrant> others) {
  std::vector<Entrant> lineup = others;
  lineup.push_back({"thrift", 20, 2, thriftEngine()});
  return lineup;
}

static ArrayRef<Entrant> numericLineup(bool isTotal) {
  static const std::vector<Entrant> total = withThrift(totalOrderLineup()),
                                    partial = withThrift(partialOrderLineup());
  return isTotal ? total : partial;
}

ArrayRef<Entrant> lineupFor(const PlanningTask &task, StringRef only) {
  auto isNamed = [&](const Entrant &entrant) { return entrant.name == only; };
  bool isTotal = !task.model->firstPartialOrder();
  if (task.minimizesCost)
    return isTotal ? totalOrderOptimizers() : partialOrderOptimizers();
  isTotal &= only.empty() || llvm::any_of(totalOrderLineup(), isNamed);
  if (task.model->hasNumbers)
    return numericLineup(isTotal);
  if (!isTotal)
    return partialOrderLineup();
  return task.guideFrom != None ? totalOrderRepairers() : totalOrderLineup();
}

std::vector<StringRef> searchNames() {
  std::vector<StringRef> names;
  for (const Entrant &entrant :
       llvm::concat<const Entrant>(totalOrderLineup(), numericLineup(false)))
    names.push_back(entrant.name);
  return names;
}

} // namespace hddl
