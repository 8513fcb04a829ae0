// The compiled form of a condition: nested loops over the facts of a world.
#pragma once

#include "State/World.h"

namespace hddl {

class Ranges;

/// What a condition is evaluated against. In a state both sets are that state. In a relaxation
/// they differ, and a condition holds if it might in some state between them.
struct Truth {
  const FactSet *mayHold;
  const FactSet *mustHold;

  /// In a relaxation: what values functions may have; any, if it is null.
  const Ranges *ranges = nullptr;
  bool isNegated = false;

  /// Of the current state of a world.
  static Truth of(const FactSet &state) { return {&state, &state}; }
  bool isRelaxed() const { return mayHold != mustHold; }
  Truth underNegation() const { return {mustHold, mayHold, ranges, !isNegated}; }
};

struct JoinStep;
using Join = std::vector<JoinStep>;

struct JoinStep {
  enum class Op : uint8_t {
    Test,      ///< Is the ground atom true?
    Equal,     ///< Are the two terms equal?
    Sort,      ///< Has the term the type?
    Compare,   ///< Does the comparison hold?
    Any,       ///< Has one of the branches a solution?
    Assign,    ///< Binds the first term to the second.
    Enumerate, ///< Binds the term to each object of the type.
    Scan,      ///< Binds terms to each true fact that matches the others.
  };

  Op op = Op::Test;
  bool positive = true; ///< False inverts the five questions.
  PredicateId predicate;
  TypeId type;
  uint32_t column = None; ///< The bound position that a scan looks up by.
  Terms terms;
  SmallVector<TypeId, 4> binds; ///< Of a scan: the type of each term that it binds, else none.
  std::vector<Join> branches;
  const Comparison *comparison = nullptr;
  bool dependsOnState = false; ///< Of a comparison.
};

/// Called with the solution in the binding. Returns whether to go on.
using SolutionVisitor = function_ref<bool()>;

/// Returns false if `visit` stopped it. `binding` is as before on return. `visit` must not add
/// facts to the world.
bool runJoin(const Join &join, World &world, Truth truth, ObjectId *binding, SolutionVisitor visit);

} // namespace hddl
