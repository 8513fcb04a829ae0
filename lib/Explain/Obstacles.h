// Finds what stands in the way of a plan, by planning without some of the conditions.
//
// If there is a plan once the conditions on one predicate or function are ignored, then the first
// condition that this plan breaks is an obstacle, and the facts that it misses suggest a change to
// the initial state.
#pragma once

#include "Search/Engine.h"

namespace hddl {

struct FactChange {
  PredicateId predicate;
  Objects args;
  bool isAdded = true;
};

struct Obstacle {
  /// Their conditions had to be ignored.
  std::vector<Symbol> suspects;
  /// The initial task that the condition belongs to. Empty for the goal.
  std::string task;
  /// As in `Failure`.
  std::string step, unmet, cause;
  bool isOfAction = false;
  bool isStatic = false;
  /// It reads a term that `:init` gives no value.
  bool lacksValue = false;

  /// With these changes to the initial state a plan was found, of `planLength` actions. Empty if no
  /// few changes were enough.
  std::vector<FactChange> remedy;
  Valuation newValues;
  size_t planLength = 0;
  /// A plan was found with the two arguments swapped in each initial fact of the one predicate.
  bool isMirrored = false;

  size_t remedySize() const { return remedy.size() + newValues.terms.size(); }
};

struct Obstacles {
  /// The likeliest first.
  std::vector<Obstacle> all;
  /// There is no plan even if every condition on the state is ignored.
  bool isStructural = false;
  /// Then: the first initial task that cannot be done by itself, if there is one.
  const TaskCall *hopelessTask = nullptr;
};

/// `model` must have no plan. Each search has a budget, so the result may be empty.
Obstacles findObstacles(const Model &model, SearchSettings settings);

} // namespace hddl
