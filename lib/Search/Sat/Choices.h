// Arguments that the SAT solver chooses, so that nothing has to be grounded.
#pragma once

#include "IR/Formula.h"
#include "Search/Sat/Clauses.h"

namespace hddl {

using ChoiceId = Id<struct ChoiceTag>;
/// Sorted.
using Domain = SmallVector<ObjectId, 2>;

/// The value of one variable of a method or an action. All that is said about it holds under a
/// guard: the literal that says that this method or action is used.
struct Slot {
  Domain domain;
  /// Made when a clause first has to speak of the value. A slot with one object needs none.
  ChoiceId choice = {};
  /// The clauses already keep the choice within `domain`.
  bool isSettled = false;

  bool isFixed() const { return domain.size() == 1; }
  bool allows(ObjectId object) const { return llvm::binary_search(domain, object); }
  /// Keeps the objects that are in the sorted `allowed`, and returns whether it lost any.
  bool narrow(ArrayRef<ObjectId> allowed);
};

/// By variable.
using Slots = std::vector<Slot>;

/// A choice has a literal for each of its objects, of which at most one is true.
class Choices {
public:
  explicit Choices(Clauses &clauses) : clauses(clauses) {}

  /// Makes the clauses say that, under `guard`, the slot has one of its objects.
  void settle(Lit guard, Slot &slot);
  /// Of a settled slot.
  Lit is(const Slot &slot, ObjectId object) const;
  void requireEqual(Lit guard, const Slot &a, const Slot &b);
  void requireDifferent(Lit guard, const Slot &a, const Slot &b);
  /// In the solution, where the slot's guard is true.
  ObjectId valueOf(const Slot &slot) const;

private:
  struct Choice {
    Domain objects;
    Lit first; ///< The others follow it.
  };

  Lit literalOf(ChoiceId choice, ObjectId object) const;

  Clauses &clauses;
  IdVector<ChoiceId, Choice> choices;
};

} // namespace hddl
