// Conditions.
#pragma once

#include "IR/Expression.h"

#include <optional>

namespace hddl {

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

struct Formula;

/// `and`, `or` and `imply`. The last has two parts, and is an `or` with the first one negated.
struct Junction {
  enum class Op : uint8_t { And, Or, Imply };

  Op op = Op::And;
  std::vector<Formula> parts;

  /// For the whole to be `value`: whether all parts have to do their share, or one is enough.
  bool needsAll(bool value) const { return (op == Op::And) == value; }
  /// For the whole to be `value`: what the part at `index` should be.
  bool wantsOf(size_t index, bool value) const { return value != (op == Op::Imply && index == 0); }
};

struct Negation {
  Box<Formula> part;
};

struct Quantifier {
  bool isUniversal;
  Terms variables;
  Box<Formula> body;

  /// For the whole to be `value`: whether the body has to be that for all objects, or for one.
  bool needsAll(bool value) const { return isUniversal == value; }
};

struct Atom {
  PredicateId predicate;
  Terms args;
};

/// Of two objects.
struct Equality {
  Terms args;
};

/// `(sortof ?x - type)`.
struct SortTest {
  Term term;
  TypeId type;
};

struct Comparison {
  Relation relation;
  Box<Expression> left, right;

  /// Those of both sides, from left to right, each once.
  std::vector<FunctionTerm> functionTerms() const;
  bool holds(function_ref<Number(const FunctionTerm &)> valueOf) const;
};

/// The default, an empty conjunction, is true.
struct Formula : OneOf<Junction, Negation, Quantifier, Atom, Equality, SortTest, Comparison> {
  using OneOf::OneOf;
  // Out of line, since they are long and nearly every file would compile them.
  Formula();
  Formula(const Formula &);
  Formula(Formula &&) noexcept;
  Formula &operator=(Formula other) noexcept;
  ~Formula();

  SMRange range;

  static Formula of(const Literal &literal);
  static Formula constant(bool value) { return value ? allOf({}) : anyOf({}); }
  static Formula allOf(std::vector<Formula> parts);
  static Formula anyOf(std::vector<Formula> parts);
  static Formula implication(Formula premise, Formula conclusion);
  static Formula negation(Formula part) { return Negation{std::move(part)}; }
  static Formula comparison(Relation relation, Expression left, Expression right) {
    return Comparison{relation, std::move(left), std::move(right)};
  }

  /// Null if it is anything but a junction with that operator.
  const Junction *asJunction(Junction::Op op) const {
    const auto *junction = as<Junction>();
    return junction && junction->op == op ? junction : nullptr;
  }
  bool isTrue() const { return asJunction(Junction::Op::And) && as<Junction>()->parts.empty(); }
  bool isFalse() const { return asJunction(Junction::Op::Or) && as<Junction>()->parts.empty(); }
  /// What it negates, or else itself.
  const Formula &withoutNegation() const { return is<Negation>() ? *as<Negation>()->part : *this; }
  std::optional<Literal> asLiteral() const;
  bool hasNumbers() const;

  /// The formulas directly within it.
  MutableArrayRef<Formula> parts();
  ArrayRef<Formula> parts() const { return const_cast<Formula *>(this)->parts(); }

  /// Makes this formula `(and this other)`, flat.
  void conjoin(Formula other);
  /// Calls `visit` on the parts of nested conjunctions.
  void forEachConjunct(function_ref<void(const Formula &)> visit) const;
  /// Calls `visit` on this formula and all within it, outermost first.
  void walk(function_ref<void(const Formula &)> visit) const;
  void walk(function_ref<void(Formula &)> visit);
  /// Calls `visit` on each atom, equality, sort test and comparison, with the value that it should
  /// have for the whole to be `value`.
  void forEachLeaf(function_ref<void(Formula &, bool)> visit, bool value = true);
  /// Appends the variables that occur free and are not listed yet.
  void collectFreeVariables(SmallVectorImpl<VariableId> &variables) const;
};

} // namespace hddl
