// A search for the closest repair of one kind.
#pragma once

#include "Repair/Repair.h"

namespace hddl {

/// The arguments must outlive it. It sets itself up in its first turn.
class DistanceSearch {
public:
  DistanceSearch(const Model &model, const Plan &plan, const Execution &execution, RepairKind kind,
                 const RepairOptions &options)
      : kind(kind), source(model), plan(plan), execution(execution), options(options) {}
  virtual ~DistanceSearch() = default;

  /// Works for about a slice, or until it has a repair. That need not be closer than `distance`,
  /// which must never rise.
  virtual std::optional<Plan> advance(size_t distance) = 0;

  const RepairKind kind;
  /// No repair that it has not returned is closer.
  size_t lowerBound = 0;
  /// It can neither find nor prove any more.
  bool hasRetired = false;
  uint64_t work = 0;

protected:
  const Model &source;
  const Plan &plan;
  const Execution &execution;
  const RepairOptions &options;
};

} // namespace hddl
