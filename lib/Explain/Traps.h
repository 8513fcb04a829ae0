// Warns of two reports that are valid, but seldom say what was meant.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// What surrounds a disturbance in its plan.
struct Surroundings {
  const GroundTaskTable &tasks;
  /// The actions that ran before it, and all that come after it.
  ArrayRef<PlanAction> before, after;
  /// Describes the widest task whose last action is that of an index into `before`, or is empty.
  function_ref<std::string(size_t)> taskEndedBy;
};

/// No repair redoes a finished task for its own sake. So a result that is taken away stays lost,
/// unless the goal or a later action asks for it.
void warnOfUndoneResult(const Model &model, const Event &disturbance,
                        const Surroundings &surroundings, Diagnostics &diags);

/// An observation of the whole state that leaves out all facts of a predicate that no action
/// changes, such as a map. `known` are the facts before it.
void warnOfErasedFacts(const Model &model, const FactTable &known, const Observation &observed,
                       Diagnostics &diags);

/// Both, for the latest events of an execution. The tree, if any, must have passed `checkTree`.
void warnOfTraps(const Model &model, const Plan &plan, const Execution &execution,
                 Diagnostics &diags);

} // namespace hddl
