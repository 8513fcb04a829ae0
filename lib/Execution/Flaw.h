// What can be wrong with a plan. `explain` in Explain/Flaws.h finds out why, and says it.
#pragma once

#include "Support/Diagnostics.h"
#include "Tree/Timeline.h"

namespace hddl {

/// An action, a decomposition or the goal.
struct Step {
  /// Of the action; for the goal, the number of actions. A method could start here at the latest.
  uint32_t position = 0;
  NodeIndex method = None;

  /// Of a node of a sequential plan, or of the goal, which is one past the last.
  static Step at(const Plan &plan, NodeIndex node) {
    if (node == plan.nodes.size())
      return {uint32_t(plan.actions.size())};
    return {plan.nodes[node].start, plan.nodes[node].isAction() ? None : node};
  }
  NodeIndex nodeIn(const Plan &plan) const {
    return method != None ? method : plan.leafAt(position);
  }
  bool operator==(const Step &) const = default;
};

/// The condition of a step is false.
struct FailingStep {
  enum class Context {
    Plain,
    Undisturbed, ///< No event is to blame, so the plan never solved its problem.
    Executed,    ///< An execution claims that it has run.
  };

  Step step;
  Context context = Context::Plain;
};

/// Its arithmetic is undefined.
struct ImpossibleEvent {
  size_t index;
};

/// A `Fault` is in the form of a file, and needs no look at the states.
using Flaw = OneOf<Fault, Misplacement, FailingStep, ImpossibleEvent>;

} // namespace hddl
