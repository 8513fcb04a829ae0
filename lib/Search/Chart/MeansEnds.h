// Means-ends analysis: prefers the items with the fewest open conditions.
#pragma once

#include "Search/Chart/Chart.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// An item's cost grows with each recursive call that it is nested in, and with each precondition
/// of a subtask that was false where its method began. So a search with it must have free actions
/// and `Tactics::carriedShare`. This suits hierarchies that achieve conditions by recursion, where
/// most methods open more conditions than they close. It is `--search=burden`.
class MeansEnds final : public Advisor, public Estimator {
public:
  MeansEnds(World &world, const Rules &rules) : world(world), rules(rules) {}

  double surcharge(const Chart &chart, const Item &item) override;
  /// Prefers later initial tasks, then less cost.
  double estimate(const Chart &chart, const Item &item) override;

private:
  World &world;
  const Rules &rules;
  llvm::DenseMap<const Rule *, std::vector<SubtaskNeed>> needs;
};

} // namespace hddl
