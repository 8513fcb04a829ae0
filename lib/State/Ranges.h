// Bounds the values that actions can reach from a state.
#pragma once

#include "Analysis/Functions.h"
#include "State/World.h"

namespace hddl {

/// Each term keeps its value, but in the directions in which some action can move its function.
class Ranges {
public:
  /// Of the current state of a world that has values.
  Ranges(const World &world, Trends trends)
      : start(world.values()->current()), trends(std::move(trends)) {}

  /// Whether the current values lie within.
  bool contain(const World &world) const;
  /// Whether a comparison can be true within. It errs towards yes.
  bool mayHold(const Comparison &comparison, const World &world, const ObjectId *binding) const;

private:
  struct Interval;

  Interval of(const Expression &expression, const World &world, const ObjectId *binding) const;

  Valuation start;
  Trends trends;
};

} // namespace hddl
