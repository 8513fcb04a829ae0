// The use case of handing a model to another planner, and of taking its plan back.
#pragma once

#include "Pass/PassManager.h"
#include "Toolkit/Verify.h"

namespace hddl {

/// A model after its passes. Decoding runs the same passes again, so no map has to be stored.
class Export {
public:
  /// Returns nothing after an error.
  static std::optional<Export> of(Model model, const PassManager &passes, Diagnostics &diags);

  /// Verifies a plan of `model`. If it passes, it becomes the plan of `source` that it stands for,
  /// without labels. `source` is the model before the passes.
  Check decode(PlanReading &reading, const Model &source, SearchSettings settings) const;

  Model model;

private:
  PlanMap map;
};

} // namespace hddl
