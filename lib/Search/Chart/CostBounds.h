// A lower bound on the cost of any solution through an item.
#pragma once

#include "Search/Chart/Chart.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Counts each remaining task at the cost of its cheapest refinement, conditions aside. Taken in
/// this order, a call's first caller is its cheapest, so the first solution is optimal.
class CostBounds {
public:
  CostBounds(const Model &model, const Hierarchy &hierarchy);

  double estimate(const Search &search, const SearchItem &item);

private:
  double restOf(const Rule &rule, uint32_t dot);

  IdVector<TaskId, double> least;
  llvm::DenseMap<const Rule *, std::vector<double>> rests;
  std::vector<double> outside = {0}; ///< By frame: what remains after it, for its first caller.
};

} // namespace hddl
