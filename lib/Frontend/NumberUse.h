// Tells a model with action costs from one with numbers, before its names are resolved.
#pragma once

#include "Frontend/AST.h"

namespace hddl {

constexpr llvm::StringLiteral TotalCost = "total-cost";

/// A model has action costs alone if it only increases one function, by numbers and by other
/// functions that are not negative, and minimizes that. Every planner of the IPC reads those.
struct NumberUse {
  /// `problem` may be null.
  NumberUse(const ast::Definition &domain, const ast::Definition *problem);

  bool goesBeyondCosts = false;
  /// It need not be declared.
  bool namesTotalCost = false;
  /// With costs alone, the metric may give their sum a name of its own.
  StringRef costName = TotalCost;
};

} // namespace hddl
