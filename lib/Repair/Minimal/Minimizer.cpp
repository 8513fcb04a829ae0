// Branch and bound over the kinds, which take turns.
#include "Repair/Minimal/Minimizer.h"

#include "Repair/Minimal/DistanceSearch.h"

namespace hddl {

/// About 15 ms. A local search that has not improved by then seldom does.
static constexpr uint64_t LongPatience = 1'500'000;

RepairResult minimizeRepair(const Model &model, const Plan &plan, const Execution &execution,
                            const RepairOptions &options, RepairResult best,
                            function_ref<void(const RepairResult &)> onImprovement) {
  if (best.verdict != Verdict::Solved || best.distance == 0)
    return best;
  onImprovement(best);
  auto consider = [&](Plan repair, RepairKind kind) {
    size_t distance = comparePlans(plan, repair, execution.executed).distance();
    if (distance >= best.distance)
      return;
    best.plan = std::move(repair);
    best.kind = kind;
    best.distance = distance;
    onImprovement(best);
  };

  // More patient local searches lower the bound cheaply, and work where grounding does not.
  for (Strategy strategy : options.strategy == Strategy::Auto
                               ? SmallVector<Strategy>{Strategy::ShopFixer, Strategy::Rewrite}
                               : SmallVector<Strategy>{options.strategy})
    for (uint64_t patience : {uint64_t(0), LongPatience}) {
      RepairOptions patient = options;
      patient.strategy = strategy;
      patient.patience = patience;
      patient.maxTurns = 0;
      if (RepairResult other = repairPlan(model, plan, execution, patient);
          other.verdict == Verdict::Solved)
        consider(std::move(other.plan), other.kind);
    }

  std::vector<std::unique_ptr<DistanceSearch>> searches;
  for (RepairKind kind : kindsOf(options.strategy))
    searches.push_back(std::make_unique<DistanceSearch>(model, plan, execution, kind, options));
  while (true) {
    DistanceSearch &weakest = **llvm::min_element(
        searches, [](const auto &a, const auto &b) { return a->lowerBound() < b->lowerBound(); });
    size_t proved = std::min(weakest.lowerBound(), best.distance);
    if (proved > std::exchange(best.lowerBound, proved))
      onImprovement(best);
    if (best.isOptimal() || weakest.hasGivenUp || options.search.limits->reached())
      return best;
    try {
      if (std::optional<Plan> better = weakest.advance(best.distance))
        consider(std::move(*better), weakest.kind);
    } catch (const Overflow &) {
      options.search.limits->hasOverflowed = true;
      return best;
    }
  }
}

} // namespace hddl
