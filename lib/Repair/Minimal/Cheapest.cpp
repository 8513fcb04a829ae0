// Optimizes the repair problem of each kind. They take turns, and share the bound.
#include "Repair/Minimal/Cheapest.h"

#include "Repair/Minimal/RemainderScorer.h"
#include "Repair/RepairSpace.h"
#include "Search/Portfolio/Optimizer.h"

#include <list>

namespace hddl {
namespace {

/// Adds two searches for one kind. A plain plan, shortened, often lowers the bound long before the
/// exact search would, so that gets every second turn until it has one.
void addSearches(Scheduler &scheduler, unsigned part, const Situation &scorable,
                 const RepairOptions &options, const Score &best) {
  auto space =
      std::make_shared<RepairSpace>(scorable, kindsOf(options.strategy)[part], options.commitments);
  // What has been executed is paid for.
  for (Task &replay : llvm::drop_begin(space->model.tasks, scorable.model.tasks.size()))
    for (Effect &effect : replay.effects)
      effect.drop<Cost>();

  PlanningTask task(space->model);
  task.shortens = true;
  auto plain = std::make_shared<Scheduler>(makePortfolio(task, options.search, lineupFor(task)));
  auto exact = std::make_shared<Improver>(space->model, options.search);
  auto turnOf = [space, work = options.search.slice](std::optional<PlanningResult> result,
                                                     bool wantsOnePlan) {
    Turn turn = space->interpret(std::move(result));
    turn.retires |= wantsOnePlan && turn.plan;
    turn.work = work;
    return turn;
  };
  scheduler.add(
      {"plain search", [=](const TurnLimits &) { return turnOf(plain->advance(), true); }, part});
  scheduler.add({"cheapest first",
                 [=, &best](const TurnLimits &) { return turnOf(exact->advance(best), false); },
                 part});
}

} // namespace

RepairResult findCheapestRepair(const Situation &situation, const RepairOptions &options,
                                RepairResult best,
                                function_ref<void(const RepairResult &)> onImprovement) {
  if (best.verdict != Verdict::Solved)
    return best;
  RemainderScorer scorer(situation);
  Score bestScore = scorer.scoreOf(best.plan);
  best.cost = reportedCost(situation.model, bestScore);
  onImprovement(best);

  SmallVector<RepairKind, 2> kinds = kindsOf(options.strategy);
  Scheduler scheduler = options.schedulerOfKinds();
  for (unsigned part = 0; part < kinds.size(); ++part)
    addSearches(scheduler, part, scorer.situation, options, bestScore);

  PlanningResult found;
  while ((found = scheduler.finish()).verdict == Verdict::Solved) {
    Score own = scorer.scoreOf(found.plan);
    size_t distance = comparePlans(situation.plan, found.plan, situation.executed()).distance();
    if (!scorer.isBetter(own, bestScore) &&
        (scorer.isBetter(bestScore, own) || distance >= best.distance))
      continue;
    bestScore = own;
    best.plan = std::move(found.plan);
    best.kind = kinds[found.part];
    best.distance = distance;
    best.cost = reportedCost(situation.model, own);
    onImprovement(best);
  }
  best.isCheapest = found.verdict == Verdict::Unsolvable;
  return best;
}

} // namespace hddl
