// Estimates the remaining effort of an item, on a ground model.
#pragma once

#include "Search/Chart/Chart.h"
#include "Search/Heuristics/AdditiveCosts.h"

namespace hddl {

/// The sum of the additive costs of the goal and of the tasks that remain, going by first callers.
class RelaxedCosts final : public Estimator {
public:
  RelaxedCosts(World &world, const Hierarchy &hierarchy) : world(world), costs(world, hierarchy) {}

  double estimate(const Chart &chart, const Item &item) override;

private:
  void listOpenNodes(const Chart &chart, const Item &item);

  World &world;
  AdditiveCosts costs;
  std::vector<uint32_t> open; ///< The goal, then the remaining tasks of the item at hand.
  StateId sweptState;
  uint32_t sweptRootDot = None;
};

} // namespace hddl
