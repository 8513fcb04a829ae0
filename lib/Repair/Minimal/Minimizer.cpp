// Branch and bound. The kind with the weakest bound goes next, and its searches share the work.
#include "Repair/Minimal/Minimizer.h"

#include "Repair/Minimal/GroundDistance.h"
#include "Repair/Minimal/LiftedDistance.h"
#include "Repair/Minimal/RemainderScorer.h"
#include "Repair/RepairSearch.h"

namespace hddl {
namespace {

/// A repair is polished from this distance on. Closer ones are nearly always the closest.
constexpr size_t PolishedDistance = 7;
/// The work for that starts at about a millisecond, and grows with the square of the distance.
constexpr uint64_t PolishWorkFactor = 20'000, MaxPolishWork = 6'000'000;
/// About 15 ms. A local search that has not improved by then seldom does.
constexpr uint64_t LongPatience = 1'500'000;

/// One run of the complete search. It does not look at the distance, but it follows the old plan
/// where it can, and may be far better than a local repair that went wrong.
class PlainSearch final : public DistanceSearch {
public:
  using DistanceSearch::DistanceSearch;

  std::optional<Plan> advance(size_t distance) override {
    if (!search)
      search.emplace(source, plan, execution, kind, options, options.commitments);
    // It is the least likely to help, so its turns count more.
    work += 4 * options.search.slice;
    std::optional<PlanningResult> result = search->advance();
    hasRetired = result.has_value();
    if (result && result->verdict == Verdict::Unsolvable)
      lowerBound = distance;
    if (!result || result->verdict != Verdict::Solved)
      return std::nullopt;
    return std::move(result->plan);
  }

private:
  std::optional<RepairSearch> search;
};

class Minimizer {
public:
  Minimizer(const Model &model, const Plan &plan, const Execution &execution,
            const RepairOptions &options, RepairResult first,
            function_ref<void(const RepairResult &)> onImprovement)
      : best(std::move(first)), model(model), plan(plan), execution(execution), options(options),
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
      if (RepairResult other = repairPlan(model, plan, execution, patient);
          other.verdict == Verdict::Solved)
        consider(std::move(other.plan), other.kind);
    }
  }

  template <typename Search> void add() {
    for (RepairKind kind : kindsOf(options.strategy))
      searches.push_back(std::make_unique<Search>(model, plan, execution, kind, options));
  }

  void addLiftedSearches() {
    if (!model.firstPartialOrder() && options.commitments.empty())
      add<LiftedDistance>();
  }

  void search(uint64_t budget) {
    for (uint64_t spent = 0; spent < budget && !options.search.limits->reached();) {
      DistanceSearch *next = nextSearch();
      if (!next)
        return;
      uint64_t before = next->work;
      try {
        if (std::optional<Plan> repair = next->advance(best.distance))
          consider(std::move(*repair), next->kind);
      } catch (const Overflow &) {
        options.search.limits->hasOverflowed = next->hasRetired = true;
      }
      spent += next->work - before;
      options.search.limits->steps += next->work - before;
      raiseBound();
    }
  }

private:
  void consider(Plan repair, RepairKind kind) {
    size_t distance = comparePlans(plan, repair, execution.executed).distance();
    if (distance > best.distance || (distance == best.distance && !isCheaper(repair)))
      return;
    best.plan = std::move(repair);
    best.kind = kind;
    best.distance = distance;
    onImprovement(best);
  }

  bool isCheaper(const Plan &repair) try {
    if (!scorer)
      scorer.emplace(model, plan, execution);
    return scorer->isBetter(scorer->scoreOf(repair), scorer->scoreOf(best.plan));
  } catch (const Overflow &) {
    return false;
  }

  size_t boundOf(RepairKind kind) const {
    size_t bound = 0;
    for (const auto &search : searches)
      bound = search->kind == kind ? std::max(bound, search->lowerBound) : bound;
    return std::min(bound, best.distance);
  }

  void raiseBound() {
    size_t proved = best.distance;
    for (RepairKind kind : kindsOf(options.strategy))
      proved = std::min(proved, boundOf(kind));
    if (proved > std::exchange(best.lowerBound, proved))
      onImprovement(best);
  }

  /// Null if none can do any more.
  DistanceSearch *nextSearch() const {
    // Of two searches that prove bounds, the one that lags is the less likely to finish first.
    auto weightedWork = [&](const DistanceSearch &search) {
      constexpr uint64_t LagFactor = 4;
      bool lags = search.lowerBound != 0 && search.lowerBound < boundOf(search.kind);
      return search.work * (lags ? LagFactor : 1);
    };
    DistanceSearch *next = nullptr;
    for (const auto &search : searches)
      if (!search->hasRetired && boundOf(search->kind) < best.distance &&
          (!next || weightedWork(*search) < weightedWork(*next)))
        next = search.get();
    return next;
  }

  const Model &model;
  const Plan &plan;
  const Execution &execution;
  const RepairOptions &options;
  function_ref<void(const RepairResult &)> onImprovement;
  std::vector<std::unique_ptr<DistanceSearch>> searches;
  std::optional<RemainderScorer> scorer; ///< For ties.
};

} // namespace

RepairResult minimizeRepair(const Model &model, const Plan &plan, const Execution &execution,
                            const RepairOptions &options, RepairResult best,
                            function_ref<void(const RepairResult &)> onImprovement) {
  if (best.verdict != Verdict::Solved || best.distance == 0)
    return best;
  onImprovement(best);
  Minimizer minimizer(model, plan, execution, options, std::move(best), onImprovement);
  minimizer.addLiftedSearches();
  minimizer.search(4 * options.search.slice);
  for (uint64_t patience : {uint64_t(0), LongPatience})
    if (!minimizer.best.isOptimal())
      minimizer.mendAgain(patience);
  minimizer.add<PlainSearch>();
  minimizer.add<GroundDistance>();
  minimizer.search(UINT64_MAX);
  return std::move(minimizer.best);
}

RepairResult polishRepair(const Model &model, const Plan &plan, const Execution &execution,
                          const RepairOptions &options, RepairResult first) {
  if (first.verdict != Verdict::Solved || first.distance < PolishedDistance)
    return first;
  uint64_t excess = first.distance - PolishedDistance + 2;
  uint64_t budget = std::min(PolishWorkFactor * excess * excess, MaxPolishWork);
  auto ignore = [](const RepairResult &) {};
  Minimizer minimizer(model, plan, execution, options, std::move(first), ignore);
  minimizer.mendAgain(budget / 2);
  minimizer.addLiftedSearches();
  minimizer.add<PlainSearch>();
  minimizer.search(budget);
  return std::move(minimizer.best);
}

} // namespace hddl
