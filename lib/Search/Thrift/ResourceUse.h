// How much of its resources a state has used. It only steers searches, so it may guess.
#pragma once

#include "State/Interpreter.h"

namespace hddl {

/// A resource is a function that actions change and conditions bound. More of it is better, unless
/// they only bound it from above. The last of a resource weighs more than the first, so that using
/// two evenly is better than using one up.
class ResourceUse {
public:
  explicit ResourceUse(const Model &model);

  bool hasResources() const;
  double of(const World &world) const;
  /// What the writes add to it.
  double changeBy(const World &world, const Writes &writes) const;

private:
  struct Resource {
    bool isBoundedBelow = false;
    /// The largest number that it starts with or is compared to. 0 if it is no resource.
    double scale = 0;
  };

  void noteBounds(const Expression &expression, bool mustBeHigh, double scale);
  double of(FunctionId function, Number value) const;

  IdVector<FunctionId, Resource> resources;
};

} // namespace hddl
