// Means-ends analysis: prefers the items that have taken on the least.
#pragma once

#include "Search/Chart/Chart.h"
#include "Support/Tuning.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// An item's burden grows with each recursive call that it is nested in, and with each need of a
/// subtask that was false where its method began. It takes the place of the item's cost, so a
/// search with it must have free actions and `Tactics::carriedShare`. This suits hierarchies that
/// achieve conditions by recursion, where most methods open more than they close.
class Burden final : public Advisor, public Estimator {
public:
  Burden(World &world, const Rules &rules) : world(world), rules(rules) {}

  double surcharge(const Chart &chart, const Item &item) override;
  /// Prefers later initial tasks, then less burden.
  double estimate(const Chart &chart, const Item &item) override;

private:
  World &world;
  const Rules &rules;
  llvm::DenseMap<const Rule *, std::vector<SubtaskNeed>> needs;
};

} // namespace hddl
