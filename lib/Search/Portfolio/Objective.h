// What makes one plan better than another: the metric, else action costs, else length.
#pragma once

#include "State/Interpreter.h"

namespace hddl {

/// Afterwards the model has action costs that rank its plans or, if those cannot say it, a metric
/// over its functions alone. That holds for plans that start from `values`, and helpers that are
/// added later count for nothing.
void makeScorable(Model &model, const Valuation &values);

struct Score {
  double cost = 0;
  Number metric; ///< In a model with numbers. Undefined is worse than any value.
};

/// Runs the plan's actions from position `first` on, in the current state. The interpreter's model
/// has to be scorable.
Score scoreOf(Interpreter &interpreter, const Plan &plan, uint32_t first = 0);
bool isBetter(const Model &scorable, const Score &a, const Score &b);
/// What to tell the user: the metric if `source` has one, else the cost.
std::optional<double> reportedCost(const Model &source, const Score &score);

} // namespace hddl
