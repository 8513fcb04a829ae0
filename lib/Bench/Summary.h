// Groups results and works out their statistics.
#pragma once

#include "Bench/Results.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>
#include <map>
#include <numeric>

namespace hddl {

struct Summary {
  size_t runs = 0, solved = 0, unsolvable = 0, limit = 0;
  std::vector<double> seconds, searchSeconds, peakMB;
  /// Of the repairs of class 3 and 4 cases; the others need none.
  std::vector<double> distances;

  void add(const Result &result) {
    ++runs;
    solved += result.status == "solved" ? 1 : 0;
    unsolvable += result.status == "unsolvable" ? 1 : 0;
    limit += result.status == "limit" ? 1 : 0;
    for (auto [list, value] :
         {std::pair(&seconds, result.seconds),
          {&searchSeconds, result.searchSeconds},
          {&peakMB, result.peakMB},
          {&distances, result.problemClass > 2.0 ? result.distance : std::nullopt}})
      if (value)
        list->push_back(*value);
  }
  size_t others() const { return runs - solved - unsolvable - limit; }
};

/// All of these are NaN for no values.
inline double mean(ArrayRef<double> values) {
  return values.empty() ? NAN
                        : std::accumulate(values.begin(), values.end(), 0.0) /
                              static_cast<double>(values.size());
}
inline double geometricMean(std::vector<double> values) {
  for (double &value : values)
    value = std::log(std::max(value, 1e-9));
  return std::exp(mean(values));
}
inline double quantile(std::vector<double> values, double share) {
  llvm::sort(values);
  return values.empty() ? NAN : values[std::lround(share * static_cast<double>(values.size() - 1))];
}

/// The summaries of one domain, or of all, with names in a fixed order.
struct Tally {
  using ByStrategy = std::map<StringRef, Summary>;
  struct NaturalOrder {
    bool operator()(StringRef a, StringRef b) const { return a.compare_numeric(b) < 0; }
  };

  ByStrategy total;
  std::map<StringRef, ByStrategy, NaturalOrder> byProblem;

  void add(const Result &result) {
    total[result.strategy].add(result);
    byProblem[result.problem][result.strategy].add(result);
  }
};

} // namespace hddl
