// Plots a figure for each problem and strategy, with gnuplot.
#pragma once

#include "Bench/Summary.h"

#include "llvm/Support/Error.h"

namespace hddl {

struct PlotPoint {
  double value, low, high; ///< NaN for no point.
};

/// An `<svg>` element. `id` must differ between the plots of one page.
llvm::Expected<std::string> plotByProblem(const Tally &tally, ArrayRef<StringRef> strategies,
                                          StringRef axis, bool isLogarithmic, unsigned id,
                                          function_ref<PlotPoint(const Summary &)> pointOf);

} // namespace hddl
