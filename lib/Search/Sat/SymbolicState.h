// The state at one point of an encoded plan: a literal for each fact.
#pragma once

#include "Search/Sat/Choices.h"
#include "State/World.h"

#include "llvm/ADT/MapVector.h"

namespace hddl {

/// A fact keeps its literal until some action may change it. So the facts that are still `Never`
/// or `Always` are a relaxation of the actions so far, which prunes those to come.
class SymbolicState {
public:
  /// Starts in the initial state. It uses `world` only to number facts and to count work.
  SymbolicState(World &world, Clauses &clauses, Choices &choices);

  Slot slotFor(TypeId type) const;

  /// Drops the objects with which one of the literals cannot hold. False if a slot has none left.
  bool narrow(ArrayRef<Literal> literals, Slots &slots);
  /// Under `guard`, the formula has the value `positive`. Its free variables are settled first.
  void require(Lit guard, const Schema &scope, const Formula &formula, Slots &slots);

  /// Adds an action to the next step. At most one action of a step may be used. The slots of its
  /// parameters are settled, and `precondition` is known to hold.
  void addAction(Lit guard, const Task &action, ArrayRef<Literal> precondition, Slots &slots);
  void finishStep();

private:
  struct Causes {
    Lits adds, deletes;
  };

  Lit valueOf(FactId fact) const { return values.contains(fact) ? values[fact] : Never; }
  /// The facts that may be true, and that `args` can stand for.
  std::vector<FactId> matches(PredicateId predicate, ArrayRef<Term> args, const Slots &slots);
  bool narrowOnce(const Literal &literal, Slots &slots);

  void encode(Lit guard, const Schema &scope, const Formula &formula, bool positive, Slots &slots);
  void encodeQuantifier(Lit guard, const Schema &scope, const Quantifier &quantifier, bool positive,
                        Slots &slots);
  void requireTrue(Lit guard, const Atom &atom, const Slots &slots);
  void requireFalse(Lit guard, const Atom &atom, const Slots &slots);
  void requireOneOf(Lits &prefix, MutableArrayRef<FactId> facts, ArrayRef<unsigned> positions,
                    ArrayRef<Term> args, const Slots &slots, bool checksFacts);
  Lits selection(ArrayRef<Term> args, ArrayRef<ObjectId> objects, const Slots &slots) const;

  void addEffect(Lit trigger, const Literal &effect, ArrayRef<Literal> precondition,
                 const Slots &slots);
  bool mayHold(const Literal &literal, const ObjectId *binding) const;
  Lit successor(Lit old, const Causes &causes);

  World &world;
  Clauses &clauses;
  Choices &choices;
  IdVector<FactId, Lit> values;
  llvm::MapVector<FactId, Causes> step;
};

} // namespace hddl
