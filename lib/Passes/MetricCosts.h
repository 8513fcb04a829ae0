// Turns a metric into action costs, which the exact searches can bound from below.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// The model's own metric, else its total cost, else the number of actions.
Metric metricOf(const Model &model);

/// Sets `hasCosts` and `prices` so that the cheapest plans are the best by the metric. That works
/// if the metric is linear and no action can improve it, once functions have `values`. If not, it
/// returns false and changes nothing.
bool turnMetricIntoCosts(Model &model, const Valuation &values);

/// A copy to which that has been done. Nothing if there is no need, or no way.
std::optional<Model> pricedByMetric(const Model &model);

} // namespace hddl
