// An inverted index in two flat arrays.
#pragma once

#include "Support/LLVM.h"

#include <numeric>
#include <vector>

namespace hddl {

/// For each key, the items that list it, in order, and as often as they list it.
class Adjacency {
public:
  Adjacency() = default;
  Adjacency(size_t keyCount, size_t itemCount,
            function_ref<ArrayRef<uint32_t>(uint32_t item)> keysOf)
      : firstOf(keyCount + 2) {
    for (uint32_t item = 0; item < itemCount; ++item)
      for (uint32_t key : keysOf(item))
        ++firstOf[key + 2];
    std::partial_sum(firstOf.begin(), firstOf.end(), firstOf.begin());
    items.resize(firstOf.back());
    for (uint32_t item = 0; item < itemCount; ++item)
      for (uint32_t key : keysOf(item))
        items[firstOf[key + 1]++] = item;
  }

  ArrayRef<uint32_t> operator[](uint32_t key) const {
    return {items.data() + firstOf[key], items.data() + firstOf[key + 1]};
  }

private:
  std::vector<uint32_t> firstOf;
  std::vector<uint32_t> items;
};

} // namespace hddl
