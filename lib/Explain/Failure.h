// Says which literal makes a step fail, and how it came to be false.
#pragma once

#include "Execution/Situation.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// The part of a condition that is false.
struct Unmet {
  std::string text;
  /// The fact to blame, if it comes down to one, and the value that it should have had.
  FactId fact;
  bool wanted = true;
  /// Else the ground function term to blame, if it has a function.
  FunctionTerm term = {};
  /// By how much it should have been higher, if that is known; an undefined value counts as 0.
  Number lacking = {};
};

/// `formulas` must not hold together in the current state, for any values of the unbound variables.
Unmet findUnmet(World &world, Truth truth, const Schema &scope, ArrayRef<const Formula *> formulas,
                Objects binding);

struct Failure {
  SMRange range;
  std::string step; ///< "action 5 (...) cannot run".
  Unmet unmet;
  std::string cause; ///< How the fact got its value; may be empty.
  /// The position of the action that had last given the fact its wanted value, if one had.
  uint32_t provider = None;
  /// The event that took the value away, if an event did.
  uint32_t event = None;

  Fault asFault() const;
};

/// Replays the plan, and leaves the state in which the step fails. A fact in the result is one of
/// the situation's world.
Failure explainStep(const Situation &situation, Step step);

} // namespace hddl
