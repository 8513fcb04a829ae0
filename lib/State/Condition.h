// A conjunction that compiles itself into a join on first use.
#pragma once

#include "State/Join.h"

#include <forward_list>

namespace hddl {

/// Finds values for the output variables such that some values of the other unbound variables
/// satisfy the conjunction. It is compiled once for each set of variables that callers bind.
/// It refers to the scope and the formulas, which must outlive it, and serves one world.
class Condition {
public:
  explicit Condition(const Schema &scope) : scope(&scope) {}

  void require(const Formula &formula, bool positive = true);
  void require(const Literal &literal) { add(literal, false); }
  /// A literal that only prunes: it is dropped if it would take a loop over a whole type.
  void hint(const Literal &literal) { add(literal, true); }
  void addOutput(VariableId variable);

  ArrayRef<VariableId> outputVariables() const { return outputs; }
  bool isTrivial() const { return conjuncts.empty() && outputs.empty(); }

  /// `binding` has a slot for every variable of the scope. A solution may be visited repeatedly.
  /// Returns false if `visit` stopped it.
  bool forEach(World &world, Truth truth, ObjectId *binding, SolutionVisitor visit) {
    return runJoin(joinFor(world, binding), world, truth, binding, visit);
  }
  bool holds(World &world, Truth truth, ObjectId *binding) {
    return !forEach(world, truth, binding, nullptr);
  }

  /// The values of the outputs in each solution, sorted, each once.
  std::vector<Objects> distinctSolutions(World &world, Truth truth, ObjectId *binding);

  struct Conjunct {
    /// Null for a literal, which the other members spell out.
    const Formula *formula = nullptr;
    bool positive = true;
    bool isHint = false;
    PredicateId predicate = {}; ///< None for an equality.
    Terms terms = {};           ///< The arguments of a literal, else the free variables.

    bool isAtom() const { return !formula && predicate; }
    bool isEquality() const { return !formula && !predicate; }
  };

private:
  struct Variant {
    SmallVector<bool, 16> isBound; ///< For each of `inputs`.
    Join join;
  };

  void add(const Literal &literal, bool isHint);
  const Join &joinFor(const World &world, const ObjectId *binding);

  const Schema *scope;
  std::vector<Conjunct> conjuncts;
  SmallVector<VariableId, 6> outputs;
  SmallVector<VariableId, 8> inputs; ///< The free variables and the outputs.
  std::forward_list<Variant> variants;
};

} // namespace hddl
