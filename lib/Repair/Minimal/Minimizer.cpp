// Branch and bound: each closer repair lowers the bound of all searches, of every kind.
#include "Repair/Minimal/Minimizer.h"

#include "Repair/Minimal/GroundDistance.h"
#include "Repair/Minimal/LiftedDistance.h"
#include "Repair/Minimal/RemainderScorer.h"
#include "Repair/RepairSearch.h"
#include "Support/Tuning.h"

namespace hddl {
namespace {

class Minimizer {
public:
  Minimizer(const Situation &situation, const RepairOptions &options, RepairResult first,
            function_ref<void(const RepairResult &)> onImprovement)
      : best(std::move(first)), situation(situation), options(options),
        onImprovement(onImprovement) {}

  RepairResult best;

  /// Patient local searches lower the bound cheaply, on a problem of any size.
  void mendAgain(uint64_t patience) {
    for (Strategy strategy : options.strategy == Strategy::Auto
                                 ? SmallVector<Strategy>{Strategy::ShopFixer, Strategy::Rewrite}
                                 : SmallVector<Strategy>{options.strategy}) {
      RepairOptions patient = options;
      patient.strategy = strategy;
      patient.patience = {patience};
      patient.maxTurns = 0;
      if (RepairResult other = repairPlan(situation, patient); other.verdict == Verdict::Solved)
        consider(std::move(other.plan), other.kind);
    }
  }

  template <typename Search> void add(StringRef name) {
    for (auto [part, kind] : llvm::enumerate(kinds))
      scheduler.add({name, turnsOf<Search>(situation, kind, options), unsigned(part)});
  }

  void addLiftedSearches() {
    if (!situation.model.firstPartialOrder() && options.commitments.empty())
      add<LiftedDistance>("lifted distance");
  }

  /// One run of the complete search. It does not look at the distance, but it follows the old plan
  /// where it can, and may be far better than a local repair that went wrong.
  void addPlainSearches() {
    for (auto [part, kind] : llvm::enumerate(kinds)) {
      auto takeTurn = [search =
                           turnsOf<RepairSearch>(situation, kind, options, options.commitments)](
                          const TurnLimits &limits) {
        Turn turn = search(limits);
        turn.work *= tuning::PlainSearchFactor;
        return turn;
      };
      scheduler.add({"plain search", std::move(takeTurn), unsigned(part)});
    }
  }

  void search(uint64_t budget) {
    for (uint64_t before = scheduler.work(); scheduler.work() - before < budget;) {
      std::optional<PlanningResult> result = scheduler.advance(static_cast<double>(best.distance));
      if (result && result->verdict == Verdict::Solved)
        consider(std::move(result->plan), kinds[result->part]);
      auto proved =
          static_cast<size_t>(std::min(scheduler.lowerBound(), static_cast<double>(best.distance)));
      if (proved > std::exchange(best.lowerBound, proved))
        onImprovement(best);
      if (result && result->verdict != Verdict::Solved)
        return;
    }
  }

private:
  void consider(Plan repair, RepairKind kind) {
    size_t distance = comparePlans(situation.plan, repair, situation.executed()).distance();
    assert(distance >= best.lowerBound && "a bound that was called proved is false");
    if (distance > best.distance || (distance == best.distance && !isCheaper(repair)))
      return;
    best.plan = std::move(repair);
    best.kind = kind;
    best.distance = distance;
    onImprovement(best);
  }

  bool isCheaper(const Plan &repair) try {
    if (!scorer)
      scorer.emplace(situation);
    return scorer->isBetter(scorer->scoreOf(repair), scorer->scoreOf(best.plan));
  } catch (const Overflow &) {
    return false;
  }

  const Situation &situation;
  const RepairOptions &options;
  function_ref<void(const RepairResult &)> onImprovement;
  const SmallVector<RepairKind, 2> kinds = kindsOf(options.strategy);
  Scheduler scheduler = options.schedulerOfKinds();
  std::optional<RemainderScorer> scorer; ///< For ties.
};

} // namespace

RepairResult minimizeRepair(const Situation &situation, const RepairOptions &options,
                            RepairResult best,
                            function_ref<void(const RepairResult &)> onImprovement) {
  if (best.verdict != Verdict::Solved || best.distance == 0)
    return best;
  onImprovement(best);
  Minimizer minimizer(situation, options, std::move(best), onImprovement);
  minimizer.addLiftedSearches();
  minimizer.search(4 * options.search.slice);
  for (uint64_t patience : {uint64_t(0), tuning::LongPatience})
    if (!minimizer.best.isOptimal())
      minimizer.mendAgain(patience);
  minimizer.addPlainSearches();
  minimizer.add<GroundDistance>("ground distance");
  minimizer.search(UINT64_MAX);
  return std::move(minimizer.best);
}

RepairResult polishRepair(const Situation &situation, const RepairOptions &options,
                          RepairResult first) {
  if (first.verdict != Verdict::Solved || first.distance < tuning::PolishedDistance)
    return first;
  uint64_t excess = first.distance - tuning::PolishedDistance + 2;
  uint64_t budget = std::min(tuning::PolishWorkFactor * excess * excess, tuning::MaxPolishWork);
  auto ignore = [](const RepairResult &) {};
  Minimizer minimizer(situation, options, std::move(first), ignore);
  minimizer.mendAgain(budget / 2);
  minimizer.addLiftedSearches();
  minimizer.addPlainSearches();
  minimizer.search(budget);
  return std::move(minimizer.best);
}

} // namespace hddl
