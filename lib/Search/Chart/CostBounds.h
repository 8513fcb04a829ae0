// A lower bound on the cost of any solution through an item.
#pragma once

#include "Search/Chart/Chart.h"
#include "Search/Heuristics/LeastCosts.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Counts each remaining task at the cost of its cheapest refinement, conditions aside. Taken in
/// this order, a call's first caller is its cheapest, so the first solution is optimal.
class CostBounds final : public Estimator {
public:
  /// With a `weight` above 1 on what remains, a solution comes sooner and may cost more.
  CostBounds(const Model &model, const Hierarchy &hierarchy, double weight = 1)
      : least(leastCosts(model, hierarchy)), weight(weight) {}

  double leastCostOf(TaskId task) const { return least[task]; }

  double estimate(const Chart &chart, const Item &item) override;
  bool isAdmissible() const override { return weight <= 1; }

private:
  double restOf(const Rule &rule, uint32_t dot);

  IdVector<TaskId, double> least;
  double weight;
  llvm::DenseMap<const Rule *, std::vector<double>> rests;
  IdVector<CallId, double> outside = {0}; ///< What remains after each call, for its first caller.
};

} // namespace hddl
