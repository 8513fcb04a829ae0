// The CSV file of an experiment.
#pragma once

#include "Support/TextInput.h"

#include <optional>
#include <tuple>

namespace hddl {

/// One run of one strategy, or peer, on one case.
struct Result {
  std::string domain, problem, name, strategy;
  /// "solved", "unsolvable", "limit", "invalid", "crashed", "no-plan" or "no-deviation".
  std::string status;
  std::string kind;
  std::optional<double> problemClass, seconds, searchSeconds, peakMB, distance;

  /// Names count as they read back from a file, where a non-breaking space is a space.
  auto key() const {
    return std::tuple(plainText(domain), plainText(problem), plainText(name), plainText(strategy));
  }
};

void printResultHeader(raw_ostream &os);
void printResult(raw_ostream &os, const Result &result);

/// Columns are found by name, so files with more of them, or in another order, can be read.
std::optional<std::vector<Result>> parseResults(StringRef text, Diagnostics &diags);

/// The rows of these files, sorted. Of several for one run, the first counts.
std::optional<std::vector<Result>> mergeResults(ArrayRef<std::string> paths, Diagnostics &diags);

} // namespace hddl
