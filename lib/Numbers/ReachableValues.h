// Proves that the functions of a model take only few values.
#pragma once

#include "Numbers/Cases.h"

namespace hddl {

/// More would make a model that no planner grounds.
constexpr size_t MaxValues = 1024;

struct ReachableValues {
  /// All that occur on the way of any solution. A counter has only 0.
  ValueSets sets;
  /// If there is one, the sets are of no use: this function may take too many values.
  FunctionId culprit;
};

/// By what the actions allow, whatever the state and the hierarchy. `branches` is by task.
ReachableValues findValuesByActions(const Model &model, ArrayRef<std::vector<Branch>> branches);

/// By a search of all that the hierarchy allows. Nothing if that takes more than `turns`, of about
/// a millisecond each.
std::optional<ValueSets> findValuesBySearch(const Model &model, uint64_t turns);

} // namespace hddl
