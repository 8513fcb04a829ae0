// What a model does with its functions.
#pragma once

#include "Analysis/Fluents.h"

namespace hddl {

/// The functions whose values decide nothing, such as a metric's counters. It still matters whether
/// they have one. A search must not tell states apart by them, or it would never see a loop.
SymbolSet findCounters(const Model &model, const Execution *execution = nullptr);

/// Which way actions can move each function.
struct Trends {
  /// `values` gives those of the functions that no action changes.
  Trends(const Model &model, const Valuation &values);

  /// An update that sets a value is in both.
  SymbolSet mayRise, mayFall;
};

} // namespace hddl
