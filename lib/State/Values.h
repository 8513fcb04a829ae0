// The numeric part of a world's states.
#pragma once

#include "Analysis/Fluents.h"
#include "State/StateStore.h"

namespace hddl {

/// The current values of the functions that may change. Each term gets a slot when it first has a
/// value. The slots are saved as trees in a `StateStore`, so equal values have equal ids.
class Values {
public:
  /// A counter is held at 0 while it has a value.
  Values(const Valuation &initial, const SymbolSet &fluents, SymbolSet counters);

  const Valuation &current() const { return slots; }
  bool isCounter(FunctionId function) const { return counters.contains(function); }
  FunctionValueId slotOf(FunctionId function, ArrayRef<ObjectId> args);
  void set(FunctionValueId slot, Number value);

  StateId save();
  void restore(StateId target);
  /// The slots whose values differ.
  SmallVector<FunctionValueId> difference(StateId a, StateId b) const;

private:
  SymbolSet counters;
  Valuation slots;
  StateStore store;
  StateId saved = StateStore::Empty;
  SmallVector<uint32_t, 8> dirtyLeaves;
};

} // namespace hddl
