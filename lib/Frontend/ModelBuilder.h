// Builds the IR from the AST. Each function returns nothing if it reported an error.
#pragma once

#include "Frontend/AST.h"
#include "IR/Execution.h"

namespace hddl {

/// `problem` may be null.
std::optional<Model> buildModel(const ast::Definition &domain, const ast::Definition *problem,
                                Diagnostics &diags);

/// Both may add `either` types to `model`, and an execution adds its new objects. Its other edits
/// of the problem are left to `applyEdits`.
std::optional<Execution> buildExecution(const ast::Definition &written, Model &model,
                                        Diagnostics &diags);
std::optional<std::vector<Task>> buildDeviations(const ast::Definition &written, Model &model,
                                                 Diagnostics &diags);

} // namespace hddl
