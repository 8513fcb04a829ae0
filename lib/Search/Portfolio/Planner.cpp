// No one order suits all models, so several complete searches take turns. The first to finish,
// with a plan or a proof, decides.
#include "Search/Portfolio/Planner.h"

#include "Search/Chart/ChartEngine.h"

#include <array>
#include <mutex>
#include <thread>

namespace hddl {

using Order = SearchOptions::Order;
using Estimate = Recipe::Estimate;

static constexpr auto Recipes = std::to_array<Recipe>({
    {.name = "detours", .share = 4, .seeksDeadEnds = true},
    {.name = "depth-first", .share = 2, .order = Order::DepthFirst, .startsAfter = 20},
    {.name = "long-first",
     .order = Order::DepthFirst,
     .prefersLongMethods = true,
     .startsAfter = 22},
    {.name = "deepening", .share = 2, .deepens = true, .startsAfter = 22},
    {.name = "goals",
     .share = 2,
     .order = Order::BestFirst,
     .estimate = Estimate::OpenGoals,
     .startsAfter = 22},
    {.name = "restarts", .share = 2, .restarts = true, .startsAfter = 40},
    {.name = "ground",
     .share = 4,
     .order = Order::BestFirst,
     .estimate = Estimate::RelaxedCosts,
     .grounds = true,
     .startsAfter = 40},
});

StringRef nameOf(Verdict verdict) {
  return verdict == Verdict::Solved       ? "solved"
         : verdict == Verdict::Unsolvable ? "unsolvable"
                                          : "limit";
}

Planner::Planner(PlanningTask given, SearchSettings chosen)
    : task(std::move(given)), settings(chosen) {
  for (const Recipe &recipe : Recipes)
    if (settings.only.empty() || settings.only == recipe.name)
      workers.push_back(std::make_unique<Worker>(task, settings, recipe));
}

Planner::~Planner() = default;

std::vector<StringRef> Planner::searchNames() {
  std::vector<StringRef> names;
  names.reserve(Recipes.size());
  for (const Recipe &recipe : Recipes)
    names.push_back(recipe.name);
  return names;
}

/// The one furthest behind its share; `None` if none is free.
size_t Planner::nextWorker(ArrayRef<uint8_t> isBusy) const {
  size_t best = None;
  auto lead = [&](const Worker &worker) {
    return worker.work / worker.recipe.share +
           worker.recipe.startsAfter * settings.slice / Recipes.front().share;
  };
  for (size_t index = 0; index < workers.size(); ++index)
    if ((isBusy.empty() || !isBusy[index]) && !workers[index]->hasRetired &&
        (best == None || lead(*workers[index]) < lead(*workers[best])))
      best = index;
  return best;
}

std::optional<PlanningResult> Planner::advance() {
  size_t next = nextWorker({});
  if (settings.limits->reached() || next == None)
    return PlanningResult();
  // Starting threads costs more than an easy problem does.
  if (settings.threads > 1 && workers.front()->work != 0)
    return advanceInParallel();
  return workers[next]->takeTurn();
}

std::optional<PlanningResult> Planner::advanceInParallel() {
  constexpr double RoundSeconds = 0.25;
  Stopwatch round;
  std::mutex mutex;
  std::optional<PlanningResult> result;
  std::vector<uint8_t> isBusy(workers.size());
  auto serve = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    for (size_t next; !result && round.seconds() < RoundSeconds && !settings.limits->reached() &&
                      (next = nextWorker(isBusy)) != None;) {
      isBusy[next] = 1;
      lock.unlock();
      std::optional<PlanningResult> own;
      try {
        own = workers[next]->takeTurn();
      } catch (const std::bad_alloc &) {
        settings.limits->stop(Limits::Reason::Memory);
      }
      lock.lock();
      isBusy[next] = 0;
      if (own && !result) {
        result = std::move(own);
        for (std::unique_ptr<Worker> &worker : workers)
          worker->isUnneeded = true;
      }
    }
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < std::min<size_t>(settings.threads, workers.size()))
    helpers.emplace_back(serve);
  serve();
  helpers.clear();
  return result;
}

PlanningResult Planner::finish() {
  while (true)
    if (std::optional<PlanningResult> result = advance())
      return std::move(*result);
}

} // namespace hddl
