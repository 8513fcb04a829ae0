// Which predicates can change.
#pragma once

#include "IR/Execution.h"

#include "llvm/ADT/BitVector.h"

namespace hddl {

/// A set of predicates.
class PredicateSet {
public:
  explicit PredicateSet(const Model &model, bool hasAll = false)
      : bits(model.predicates.size(), hasAll) {}

  bool contains(PredicateId predicate) const { return predicate && bits.test(predicate.index); }
  void insert(PredicateId predicate) { bits.set(predicate.index); }
  void insertChangedBy(ArrayRef<Effect> effects);

private:
  llvm::BitVector bits;
};

/// The predicates that an execution's events or observed state may change.
PredicateSet disturbedPredicates(const Model &model, const Execution *execution);

/// The predicates that an action or the execution may change. All others are static.
PredicateSet fluentPredicates(const Model &model, const Execution *execution = nullptr);

} // namespace hddl
