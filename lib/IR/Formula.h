// Terms, conditions and effects.
#pragma once

#include "Support/Id.h"
#include "Support/LLVM.h"
#include "Support/Number.h"

#include <optional>

namespace hddl {

using TypeId = Id<struct TypeTag>;
using ObjectId = Id<struct ObjectTag>;
using PredicateId = Id<struct PredicateTag>;
using FunctionId = Id<struct FunctionTag>;
using VariableId = Id<struct VariableTag>;

/// An object, or a variable of the enclosing schema.
class Term {
public:
  Term() = default;
  Term(ObjectId object) : bits(object.index) {}
  Term(VariableId variable) : bits(variable.index | VariableBit) {}

  bool isVariable() const { return (bits & VariableBit) != 0; }
  VariableId variable() const { return VariableId(bits & ~VariableBit); }
  ObjectId object() const { return ObjectId(bits); }

  /// The object under `binding`, which is indexed by variable; none if the variable is unbound.
  ObjectId valueIn(const ObjectId *binding) const {
    return isVariable() ? binding[variable().index] : object();
  }
  /// This term with variable `i` replaced by `terms[i]`.
  Term substitute(ArrayRef<Term> terms) const {
    return isVariable() ? terms[variable().index] : *this;
  }

  auto operator<=>(const Term &) const = default;

private:
  static constexpr uint32_t VariableBit = uint32_t(1) << 31;
  uint32_t bits = 0;
};

using Terms = SmallVector<Term, 4>;
using Objects = SmallVector<ObjectId, 12>;

inline Objects valuesIn(ArrayRef<Term> terms, const ObjectId *binding) {
  Objects values;
  for (Term term : terms)
    values.push_back(term.valueIn(binding));
  return values;
}

Terms substitute(ArrayRef<Term> terms, ArrayRef<Term> replacements);

/// An atom or its negation. Without a predicate it is an equality of its two arguments.
struct Literal {
  PredicateId predicate;
  bool positive = true;
  Terms args;
  SMRange range = {};

  Literal negated() const { return {predicate, !positive, args, range}; }
  bool operator==(const Literal &other) const {
    return predicate == other.predicate && positive == other.positive && args == other.args;
  }
};

enum class Relation : uint8_t { Less, AtMost, Equal, AtLeast, Greater };

/// "<", "<=" and so on.
StringRef nameOf(Relation relation);
/// False if either is undefined.
bool holds(Relation relation, Number left, Number right);

/// A condition, or an arithmetic expression within one. The default, an empty conjunction, is true.
struct Formula {
  enum class Kind : uint8_t {
    And,
    Or,
    Not,
    Imply,
    Exists,
    Forall,
    // The leaves of a condition.
    Atom,
    Equal,
    Sort,
    Compare, ///< Its two parts are expressions, which are of the kinds below.
    Value,   ///< Of a function; in a metric, of `total-time` if there is no function.
    Constant,
    Sum,
    Difference, ///< Of one part, its negative.
    Product,
    Quotient,
  };

  Kind kind = Kind::And;
  Relation relation = Relation::Equal;
  PredicateId predicate; ///< Of an atom.
  TypeId type;           ///< Of a sort test.
  FunctionId function;
  Number number;
  Terms terms; ///< The arguments, or the variables that a quantifier binds.
  std::vector<Formula> parts;
  SMRange range;

  static Formula of(Kind kind, std::vector<Formula> parts, Terms terms = {});
  static Formula of(const Literal &literal);
  static Formula negation(Formula part);
  static Formula of(Number number);
  static Formula of(FunctionId function, Terms args);
  static Formula of(Relation relation, Formula left, Formula right);
  static Formula constant(bool value) { return of(value ? Kind::And : Kind::Or, {}); }

  bool isTrue() const { return kind == Kind::And && parts.empty(); }
  bool isFalse() const { return kind == Kind::Or && parts.empty(); }
  bool isQuantifier() const { return kind == Kind::Exists || kind == Kind::Forall; }
  std::optional<Literal> asLiteral() const;
  bool hasNumbers() const;
  /// Of two `Value`s: whether they are written alike.
  bool isSameTerm(const Formula &other) const {
    return function == other.function && terms == other.terms;
  }

  /// Makes this formula `(and this other)`, flat.
  void conjoin(Formula other);
  /// Calls `visit` on the parts of nested conjunctions.
  void forEachConjunct(function_ref<void(const Formula &)> visit) const;
  /// Calls `visit` on this formula and all within it, outermost first.
  void walk(function_ref<void(const Formula &)> visit) const;
  void walk(function_ref<void(Formula &)> visit);
  /// Calls `visit` on each atom, with whether it stands under an even number of negations.
  void forEachAtom(function_ref<void(Formula &, bool)> visit, bool positive = true);
  void forEachComparison(function_ref<void(Formula &, bool)> visit);
  /// Appends the variables that occur free and are not listed yet.
  void collectFreeVariables(SmallVectorImpl<VariableId> &variables) const;
};

/// What an action adds to `total-cost`: a number, or the value of a function.
struct Cost {
  double amount = 0;
  FunctionId function;
  Terms args;
};

/// A change of the value of a function.
struct Update {
  /// `Undefine` is `(assign (f) undefined)`, which is what an observation may come to.
  enum class Op : uint8_t { Assign, Increase, Decrease, ScaleUp, ScaleDown, Undefine };

  Op op = Op::Assign;
  Formula target; ///< A `Value`.
  Formula amount;

  bool isAdditive() const { return op == Op::Increase || op == Op::Decrease; }
  bool readsTarget() const { return op != Op::Assign && op != Op::Undefine; }
};

/// "assign", "increase" and so on.
StringRef nameOf(Update::Op op);

/// For every binding of `forall` under which `when` holds, the literals become true and the updates
/// take place.
struct Effect {
  Terms forall;
  Formula when;
  std::vector<Literal> literals;
  std::vector<Cost> costs;
  std::vector<Update> updates = {};

  bool isEmpty() const { return literals.empty() && costs.empty() && updates.empty(); }
  bool isUnconditional() const { return forall.empty() && when.isTrue(); }
};

} // namespace hddl
