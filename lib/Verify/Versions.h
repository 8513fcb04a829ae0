// A given plan may have been made before or after each event that adds or cancels a task.
#pragma once

#include "Execution/Flaw.h"
#include "IR/Execution.h"
#include "IR/Plan.h"

namespace hddl {

/// Calls `visit` on each version of the initial network, the latest first, until it returns true.
/// With a `tree`, only on those that may have the tasks of its root. `model` has had its edits
/// applied.
bool forEachVersion(const Model &model, const Execution &execution, const Plan *tree,
                    function_ref<bool(Method version, bool isLatest)> visit);

/// Like `checkTree`, under the latest version that the plan fits. If that is not the latest of all,
/// the plan becomes outdated, and `model` gets its network. A new task that the plan lacks must not
/// go before one that was past by then. A record that fits no version is dropped.
std::optional<Flaw> fitToVersion(Model &model, const Execution &execution, Plan &plan);

} // namespace hddl
