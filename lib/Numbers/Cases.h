// Splits an action into cases in each of which its updates come to known values.
//
// A branch fixes which updates take place and which of them hit the same term. A case of a branch
// also fixes the values that those updates read.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// Of each function, the defined values that any of its terms can have, sorted.
using ValueSets = IdVector<FunctionId, std::vector<Number>>;

struct Branch {
  /// The precondition and what selects the branch, normalized.
  Formula condition;
  /// The updates of each changed term.
  std::vector<SmallVector<const Update *, 1>> groups;
  /// What the updates read, and the terms that a condition compares with those.
  std::vector<FunctionTerm> terms;
};

/// The action's updates must not be quantified. Nothing if there are too many branches.
std::optional<std::vector<Branch>> branchesOf(const Task &action);

struct Case {
  const Branch &branch;
  SmallVector<Number> values;  ///< By term.
  SmallVector<Number> results; ///< By group.
  double cost = 0;             ///< By `Model::prices`.

  /// Nothing if the branch does not have the term.
  std::optional<Number> valueOf(const FunctionTerm &term) const;
  /// The truth of a normalized condition, if the values decide it.
  std::optional<bool> decide(const Formula &condition) const;
};

/// How many cases `forEachCase` tries.
double countCases(const Branch &branch, const ValueSets &sets);
/// Calls `visit` on each case in which the numbers allow the action to run.
void forEachCase(const Model &model, const Branch &branch, const ValueSets &sets,
                 function_ref<void(Case &)> visit);

} // namespace hddl
