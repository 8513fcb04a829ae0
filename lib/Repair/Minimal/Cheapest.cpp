// Optimizes the repair problem of each kind. They take turns, and share the bound.
#include "Repair/Minimal/Cheapest.h"

#include "Repair/Minimal/RemainderScorer.h"
#include "Repair/RepairSpace.h"
#include "Search/Portfolio/Optimizer.h"

#include <list>

namespace hddl {
namespace {

/// The search of one kind. A plain plan, shortened, often lowers the bound long before the exact
/// search would, so that gets every second turn until it has one.
class CostSearch {
public:
  CostSearch(const Model &scorable, const Plan &plan, const Execution &execution, RepairKind kind,
             const RepairOptions &options)
      : kind(kind), space(scorable, plan, execution, kind, options.commitments),
        improver(space.model, options.search) {
    // What has been executed is paid for.
    for (Task &replay : llvm::drop_begin(space.model.tasks, scorable.tasks.size()))
      for (Effect &effect : replay.effects)
        effect.costs.clear();
    PlanningTask task(space.model);
    task.shortens = true;
    plain.emplace(task, options.search, lineupFor(task));
  }

  const RepairKind kind;
  RepairSpace space;

  std::optional<PlanningResult> advance(const Score &best) {
    if (!plain || ++turns % 2 == 0)
      return improver.advance(best);
    std::optional<PlanningResult> result = plain->advance();
    if (result)
      plain.reset();
    return result && result->verdict == Verdict::Limit ? std::nullopt : result;
  }

private:
  Improver improver;
  std::optional<Portfolio> plain;
  uint64_t turns = 0;
};

} // namespace

RepairResult findCheapestRepair(const Model &model, const Plan &plan, const Execution &execution,
                                const RepairOptions &options, RepairResult best,
                                function_ref<void(const RepairResult &)> onImprovement) {
  if (best.verdict != Verdict::Solved)
    return best;
  RemainderScorer scorer(model, plan, execution);
  Score bestScore = scorer.scoreOf(best.plan);
  best.cost = reportedCost(model, bestScore);
  onImprovement(best);

  auto consider = [&](Plan repair, RepairKind kind) {
    Score own = scorer.scoreOf(repair);
    size_t distance = comparePlans(plan, repair, execution.executed).distance();
    if (!scorer.isBetter(own, bestScore) &&
        (scorer.isBetter(bestScore, own) || distance >= best.distance))
      return;
    bestScore = own;
    best.plan = std::move(repair);
    best.kind = kind;
    best.distance = distance;
    best.cost = reportedCost(model, own);
    onImprovement(best);
  };

  std::list<CostSearch> open;
  for (RepairKind kind : kindsOf(options.strategy))
    open.emplace_back(scorer.scorable, plan, execution, kind, options);
  bool isProved = true;
  while (!open.empty() && !options.search.limits->reached()) {
    CostSearch &search = open.front();
    std::optional<PlanningResult> result = search.advance(bestScore);
    if (result && result->verdict == Verdict::Solved)
      consider(search.space.decode(result->plan), search.kind);
    if (!result || (result->verdict == Verdict::Solved && !result->isOptimal)) {
      open.splice(open.end(), open, open.begin());
      continue;
    }
    isProved &= result->verdict != Verdict::Limit && search.space.isComplete;
    open.pop_front();
  }
  best.isCheapest = isProved && open.empty();
  return best;
}

} // namespace hddl
