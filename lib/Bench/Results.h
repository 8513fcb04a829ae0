// The CSV file of an experiment.
#pragma once

#include "Support/Diagnostics.h"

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

  auto key() const { return std::tuple(domain, problem, name, strategy); }
};

void printResultHeader(raw_ostream &os);
void printResult(raw_ostream &os, const Result &result);

/// Columns are found by name, so files with more of them, or in another order, can be read.
std::optional<std::vector<Result>> parseResults(StringRef text, Diagnostics &diags);

} // namespace hddl
