// Which predicates and functions can change.
#pragma once

#include "IR/Execution.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SmallBitVector.h"

namespace hddl {

/// A set of predicates and functions.
class PredicateSet {
public:
  explicit PredicateSet(const Model &model, bool hasAll = false)
      : bits(model.predicates.size(), hasAll), functions(model.functions.size(), hasAll) {}

  bool contains(PredicateId predicate) const { return predicate && bits.test(predicate.index); }
  bool contains(FunctionId function) const { return function && functions.test(function.index); }
  /// Whether `formula` names one of them.
  bool occursIn(const Formula &formula) const;
  bool hasFunctions() const { return functions.any(); }
  void insert(PredicateId predicate) { bits.set(predicate.index); }
  void insert(FunctionId function) { functions.set(function.index); }
  void insertChangedBy(ArrayRef<Effect> effects);

private:
  llvm::BitVector bits;
  llvm::SmallBitVector functions;
};

/// The predicates that an execution's events or observed state may change.
PredicateSet disturbedPredicates(const Model &model, const Execution *execution);

/// The predicates that an action or the execution may change. All others are static.
PredicateSet fluentPredicates(const Model &model, const Execution *execution = nullptr);

} // namespace hddl
