// A leaf of the store holds two numbers. An undefined one is all zero, like an absent leaf.
#include "State/Values.h"

#include <bit>

namespace hddl {

using Pair = std::array<Number, 2>;

Values::Values(const Valuation &initial, const SymbolSet &fluents, SymbolSet counters)
    : counters(std::move(counters)) {
  for (FunctionValueId id : initial.terms.ids())
    if (fluents.contains(initial.terms.head(id)))
      set(slotOf(initial.terms.head(id), initial.terms.args(id)), initial.numbers[id]);
}

FunctionValueId Values::slotOf(FunctionId function, ArrayRef<ObjectId> args) {
  FunctionValueId slot = slots.terms.intern(function, args);
  slots.numbers.resize(llvm::alignTo(slots.terms.size(), Pair().size()));
  return slot;
}

void Values::set(FunctionValueId slot, Number value) {
  if (value.isDefined() && isCounter(slots.terms.head(slot)))
    value = Number(0);
  if (slots.numbers[slot] == value)
    return;
  // A world that is never saved must not collect the same leaves for ever.
  if (dirtyLeaves.size() > 2 * slots.numbers.size()) {
    llvm::sort(dirtyLeaves);
    dirtyLeaves.erase(llvm::unique(dirtyLeaves), dirtyLeaves.end());
  }
  dirtyLeaves.push_back(slot.index / 2);
  slots.numbers[slot] = value;
}

StateId Values::save() {
  if (dirtyLeaves.empty())
    return saved;
  llvm::sort(dirtyLeaves);
  dirtyLeaves.erase(llvm::unique(dirtyLeaves), dirtyLeaves.end());
  saved = store.update(saved, dirtyLeaves, [&](size_t leaf) {
    return std::bit_cast<StateStore::Leaf>(Pair{slots.numbers[FunctionValueId(2 * leaf)],
                                                slots.numbers[FunctionValueId(2 * leaf + 1)]});
  });
  dirtyLeaves.clear();
  return saved;
}

void Values::restore(StateId target) {
  store.forEachDifference(
      save(), target, [&](size_t leaf, const auto &, const StateStore::Leaf &to) {
        llvm::copy(std::bit_cast<Pair>(to), &slots.numbers[FunctionValueId(2 * leaf)]);
      });
  saved = target;
}

SmallVector<FunctionValueId> Values::difference(StateId a, StateId b) const {
  SmallVector<FunctionValueId> result;
  store.forEachDifference(
      a, b, [&](size_t leaf, const StateStore::Leaf &from, const StateStore::Leaf &to) {
        for (size_t half : {0, 1})
          if (std::bit_cast<Pair>(from)[half] != std::bit_cast<Pair>(to)[half])
            result.emplace_back(2 * leaf + half);
      });
  return result;
}

} // namespace hddl
