// Tables and plots of an experiment's results.
#pragma once

#include "Bench/Results.h"

namespace hddl {

void printMarkdownReport(raw_ostream &os, ArrayRef<Result> results);

/// One page that loads nothing. The plots are gnuplot's; without it they are left out, with a
/// warning.
void printHtmlReport(raw_ostream &os, ArrayRef<Result> results, Diagnostics &diags);

} // namespace hddl
