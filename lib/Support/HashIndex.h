// An open-addressing index over records that live elsewhere.
#pragma once

#include "Support/Id.h"

#include "llvm/Support/MathExtras.h"

#include <algorithm>
#include <utility>

namespace hddl {

/// Folds one more word into a hash. The result is the same on every platform.
inline uint64_t mixHash(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
  return hash ^ (hash >> 29);
}

/// Maps a hash to the number of a record. Unlike llvm::DenseSet it compares through the caller, so
/// a slot is eight bytes whatever the record, and equal hashes alone never count as a match.
class HashIndex {
public:
  template <typename Matches> uint32_t find(uint64_t hash, Matches matches) const {
    return slots.empty() ? None : slots[probe(tagOf(hash), matches)].record;
  }

  /// The record that matches, or else `fresh`, which is then indexed.
  template <typename Matches> uint32_t insert(uint64_t hash, uint32_t fresh, Matches matches) {
    if (2 * count >= slots.size())
      rehash(std::max<size_t>(64, slots.size() * (slots.size() < (1U << 16) ? 4 : 2)));
    Slot &slot = slots[probe(tagOf(hash), matches)];
    if (slot.record == None) {
      slot = {tagOf(hash), fresh};
      ++count;
    }
    return slot.record;
  }

  void reserve(size_t records) {
    if (2 * records >= slots.size())
      rehash(llvm::NextPowerOf2(2 * records + 8));
  }

  void clear() {
    slots.assign(std::min<size_t>(slots.size(), 256), Slot());
    count = 0;
  }

private:
  struct Slot {
    uint32_t tag = 0;
    uint32_t record = None;
  };

  static uint32_t tagOf(uint64_t hash) { return static_cast<uint32_t>(hash >> 32); }

  template <typename Matches> size_t probe(uint32_t tag, Matches matches) const {
    size_t mask = slots.size() - 1;
    for (size_t at = tag & mask;; at = (at + 1) & mask)
      if (slots[at].record == None || (slots[at].tag == tag && matches(slots[at].record)))
        return at;
  }

  void rehash(size_t size) {
    std::vector<Slot> old = std::exchange(slots, std::vector<Slot>(size));
    for (Slot slot : old)
      if (slot.record != None)
        slots[probe(slot.tag, [](uint32_t) { return false; })] = slot;
  }

  std::vector<Slot> slots;
  size_t count = 0;
};

} // namespace hddl
