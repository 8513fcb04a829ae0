// Seeded random choices that are the same on every platform.
#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

namespace hddl {

/// SplitMix64. The standard distributions are avoided because their results are unspecified.
class Random {
public:
  explicit Random(uint64_t seed) : state(seed) {}

  uint64_t next() {
    uint64_t word = state += 0x9E3779B97F4A7C15ULL;
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9ULL;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBULL;
    return word ^ (word >> 31);
  }

  /// A number in [0, bound).
  uint32_t below(uint64_t bound) { return static_cast<uint32_t>(next() % bound); }

  template <typename Range> void shuffle(Range &&range) {
    auto first = std::begin(range);
    for (auto size = std::end(range) - first; size > 1; --size)
      std::swap(first[size - 1], first[below(size)]);
  }

private:
  uint64_t state;
};

} // namespace hddl
