// A ground model in flat arrays, while it is being built and pruned.
#pragma once

#include "IR/Plan.h"
#include "Support/Adjacency.h"

#include "llvm/ADT/BitVector.h"

namespace hddl {

struct GroundGraph {
  /// A fact and its negation are two literals, 2f and 2f + 1.
  static uint32_t literalOf(FactId fact, bool positive) {
    return 2 * fact.index + (positive ? 0 : 1);
  }

  struct Span {
    uint32_t first = 0;
    uint32_t size = 0;
  };
  ArrayRef<uint32_t> operator[](Span span) const {
    return {numbers.data() + span.first, span.size};
  }
  Span store(ArrayRef<uint32_t> values) {
    Span span{static_cast<uint32_t>(numbers.size()), static_cast<uint32_t>(values.size())};
    numbers.insert(numbers.end(), values.begin(), values.end());
    return span;
  }

  /// A conjunction of literals and, rarely, of a formula whose atoms have a fact for a predicate.
  /// Comparisons stay in that formula, with objects for their variables.
  struct Guard {
    Span literals;
    uint32_t rest = None; ///< An index into `formulas`.
  };
  struct Change {
    Guard when;
    Span literals;
    double cost = 0;
    Span updates = {}; ///< In `GroundGraph::updates`.
  };
  /// An action or a method.
  struct Operator {
    GroundTaskId task; ///< None for an instance of the initial network.
    MethodId method;   ///< None for an action.
    Guard guard;
    Span parts; ///< A method's subtasks in `numbers`, or an action's stretch of `changes`.
  };

  FactTable facts;
  llvm::BitVector isInitial; ///< By fact.
  GroundTaskTable tasks;
  std::vector<Operator> operators;
  std::vector<Change> changes;
  std::vector<uint32_t> numbers;
  std::vector<Formula> formulas;
  std::vector<Update> updates;
  Guard goal;

  ArrayRef<Change> changesOf(const Operator &action) const {
    return {changes.data() + action.parts.first, action.parts.size};
  }

  /// The result of `pruneGraph`.
  llvm::BitVector isAlive;     ///< By operator.
  llvm::BitVector isReachable; ///< By literal.
  /// A guard's formula with all that `isReachable` decides folded in.
  Formula remainder(const Guard &guard) const;
};

/// Instantiates the methods from the top down, against the facts that might be reached. Gives up
/// when `shouldStop`, which is told the work done so far, says so.
std::optional<GroundGraph> instantiate(const Model &model, function_ref<bool(uint64_t)> shouldStop);

/// What every run of actions begins with, such as the executed part of a repair problem.
struct Opening {
  llvm::BitVector actions;         ///< By operator.
  llvm::BitVector onTheWay, atEnd; ///< The literals that hold at some point, and afterwards.
};
/// `readers` has the actions that need each literal.
Opening findOpening(const GroundGraph &graph, const Adjacency &readers);

/// Alternates reachability of facts, refinability and reachability of tasks until nothing changes.
void pruneGraph(GroundGraph &graph);

} // namespace hddl
