// Which predicates and functions can change.
#pragma once

#include "IR/Execution.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SmallBitVector.h"

namespace hddl {

/// A set of predicates and functions.
class SymbolSet {
public:
  explicit SymbolSet(const Model &model, bool hasAll = false)
      : predicates(model.predicates.size(), hasAll), functions(model.functions.size(), hasAll) {}

  bool contains(PredicateId id) const { return id && predicates.test(id.index); }
  bool contains(FunctionId id) const { return id && functions.test(id.index); }
  bool contains(Symbol symbol) const {
    return symbol.match([&](PredicateId id) { return contains(id); },
                        [&](FunctionId id) { return contains(id); });
  }
  /// Whether a formula, an expression or an effect reads one of them.
  template <typename Part> bool occursIn(const Part &part) const {
    bool occurs = false;
    forEachRead(part, [&](Symbol symbol, ArrayRef<Term>) { occurs |= contains(symbol); });
    return occurs;
  }
  bool hasFunctions() const { return functions.any(); }

  void insert(Symbol symbol) {
    symbol.match([&](PredicateId id) { predicates.set(id.index); },
                 [&](FunctionId id) { functions.set(id.index); });
  }
  template <typename Part> void insertReadBy(const Part &part) {
    forEachRead(part, [&](Symbol symbol, ArrayRef<Term>) { insert(symbol); });
  }
  void insertChangedBy(ArrayRef<Effect> effects) {
    for (const Effect &effect : effects)
      forEachWrite(effect, [&](Symbol symbol, ArrayRef<Term>) { insert(symbol); });
  }

private:
  llvm::BitVector predicates;
  llvm::SmallBitVector functions;
};

/// The predicates that an execution's events or observed state may change.
SymbolSet disturbedPredicates(const Model &model, const Execution *execution);

/// The predicates that an action or the execution may change. All others are static.
SymbolSet fluentPredicates(const Model &model, const Execution *execution = nullptr);

} // namespace hddl
