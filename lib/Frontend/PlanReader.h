// Reads a plan against its model.
#pragma once

#include "Frontend/Documents.h"
#include "IR/Plan.h"

namespace hddl {

struct PlanReading {
  /// Missing after an error.
  std::optional<Plan> plan;
  /// Set, and not reported, when every line reads well but the lines do not form a tree. To a
  /// verifier that is a verdict; to other tools it is bad input.
  std::optional<Fault> misfit;
};

/// Resolves names and links the tree. Whether the methods fit their tasks is not checked here.
PlanReading readPlan(const PlanText &text, const Model &model, Diagnostics &diags);

} // namespace hddl
