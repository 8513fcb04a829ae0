// Splits an input into its definitions and plans, telling them apart by content.
#pragma once

#include "Frontend/AST.h"

namespace hddl {

struct PlanText {
  StringRef marker;  ///< The `==>`; empty for a bare list of actions.
  StringRef body;    ///< The lines of the plan.
  StringRef trailer; ///< What follows the `<==`, where restarts are.
};

/// What `hddl-plan` prints in place of a plan, so that the proof reaches the end of a pipeline.
constexpr llvm::StringLiteral UnsolvableMarker = ";; unsolvable";

struct Documents {
  SmallVector<ast::Definition, 0> definitions;
  std::vector<PlanText> plans;
  bool saysUnsolvable = false;
};

/// Adds what `text` holds to `documents`. False after an error.
bool splitDocuments(StringRef text, Documents &documents, Diagnostics &diags);

} // namespace hddl
