// A set of facts, one bit each.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// Grows on demand, since facts are numbered as they are met. The absent id is in no set.
class FactSet {
public:
  bool contains(FactId fact) const {
    size_t word = fact.index / 64;
    return word < words.size() && ((words[word] >> (fact.index % 64)) & 1) != 0;
  }

  void flip(FactId fact) {
    growTo(fact.index / 64 + 1);
    words[fact.index / 64] ^= uint64_t(1) << (fact.index % 64);
  }

  /// Returns whether that changed the set.
  bool set(FactId fact, bool value) {
    if (contains(fact) == value)
      return false;
    flip(fact);
    return true;
  }

  bool isSubsetOf(const FactSet &other) const {
    for (size_t i = 0; i < words.size(); ++i)
      if ((words[i] & ~(i < other.words.size() ? other.words[i] : 0)) != 0)
        return false;
    return true;
  }

  /// The words from `first` on, of which there are at least `count`.
  uint64_t *wordsAt(size_t first, size_t count) {
    growTo(first + count);
    return &words[first];
  }

private:
  void growTo(size_t size) {
    if (size > words.size())
      words.resize(size);
  }

  std::vector<uint64_t> words;
};

} // namespace hddl
