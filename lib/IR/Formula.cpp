// Building and walking formulas.
#include "IR/Formula.h"

#include <array>

namespace hddl {

StringRef nameOf(Relation relation) {
  return std::to_array<StringRef>({"<", "<=", "=", ">=", ">"})[static_cast<size_t>(relation)];
}

StringRef nameOf(Update::Op op) {
  return std::to_array<StringRef>({"assign", "increase", "decrease", "scale-up", "scale-down",
                                   "assign"})[static_cast<size_t>(op)];
}

bool holds(Relation relation, Number left, Number right) {
  std::partial_ordering order = left <=> right;
  switch (relation) {
  case Relation::Less:
    return std::is_lt(order);
  case Relation::AtMost:
    return std::is_lteq(order);
  case Relation::Equal:
    return std::is_eq(order);
  case Relation::AtLeast:
    return std::is_gteq(order);
  case Relation::Greater:
    return std::is_gt(order);
  }
  llvm_unreachable("unknown relation");
}

Terms substitute(ArrayRef<Term> terms, ArrayRef<Term> replacements) {
  Terms result;
  for (Term term : terms)
    result.push_back(term.substitute(replacements));
  return result;
}

Formula Formula::of(Kind kind, std::vector<Formula> parts, Terms terms) {
  Formula formula;
  formula.kind = kind;
  formula.parts = std::move(parts);
  formula.terms = std::move(terms);
  return formula;
}

Formula Formula::of(const Literal &literal) {
  Formula atom = of(literal.predicate ? Kind::Atom : Kind::Equal, {}, literal.args);
  atom.predicate = literal.predicate;
  return literal.positive ? atom : negation(std::move(atom));
}

Formula Formula::of(Number number) {
  Formula constant = of(Kind::Constant, {});
  constant.number = number;
  return constant;
}

Formula Formula::of(FunctionId function, Terms args) {
  Formula value = of(Kind::Value, {}, std::move(args));
  value.function = function;
  return value;
}

Formula Formula::of(Relation relation, Formula left, Formula right) {
  Formula comparison = of(Kind::Compare, {std::move(left), std::move(right)});
  comparison.relation = relation;
  return comparison;
}

bool Formula::hasNumbers() const {
  return kind >= Kind::Compare || llvm::any_of(parts, std::mem_fn(&Formula::hasNumbers));
}

Formula Formula::negation(Formula part) {
  Formula formula = of(Kind::Not, {});
  formula.parts.push_back(std::move(part));
  return formula;
}

std::optional<Literal> Formula::asLiteral() const {
  const Formula &atom = kind == Kind::Not ? parts.front() : *this;
  if (atom.kind != Kind::Atom && atom.kind != Kind::Equal)
    return std::nullopt;
  return Literal{atom.predicate, kind != Kind::Not, atom.terms, range};
}

void Formula::conjoin(Formula other) {
  if (other.isTrue())
    return;
  if (isTrue()) {
    *this = std::move(other);
    return;
  }
  if (kind != Kind::And) {
    Formula first = std::exchange(*this, Formula());
    parts.push_back(std::move(first));
  }
  if (other.kind == Kind::And)
    llvm::append_range(parts, std::move(other.parts));
  else
    parts.push_back(std::move(other));
}

void Formula::forEachConjunct(function_ref<void(const Formula &)> visit) const {
  if (kind != Kind::And)
    return visit(*this);
  for (const Formula &part : parts)
    part.forEachConjunct(visit);
}

void Formula::walk(function_ref<void(const Formula &)> visit) const {
  visit(*this);
  for (const Formula &part : parts)
    part.walk(visit);
}

void Formula::walk(function_ref<void(Formula &)> visit) {
  visit(*this);
  for (Formula &part : parts)
    part.walk(visit);
}

static void forEachLeaf(Formula &formula, Formula::Kind wanted, bool positive,
                        function_ref<void(Formula &, bool)> visit) {
  using Kind = Formula::Kind;
  if (formula.kind == wanted)
    return visit(formula, positive);
  for (auto [index, part] : llvm::enumerate(formula.parts))
    forEachLeaf(part, wanted,
                positive !=
                    (formula.kind == Kind::Not || (formula.kind == Kind::Imply && index == 0)),
                visit);
}

void Formula::forEachAtom(function_ref<void(Formula &, bool)> visit, bool positive) {
  forEachLeaf(*this, Kind::Atom, positive, visit);
}

void Formula::forEachComparison(function_ref<void(Formula &, bool)> visit) {
  forEachLeaf(*this, Kind::Compare, true, visit);
}

void Formula::collectFreeVariables(SmallVectorImpl<VariableId> &variables) const {
  for (const Formula &part : parts)
    part.collectFreeVariables(variables);
  for (Term term : terms) {
    if (isQuantifier())
      llvm::erase(variables, term.variable());
    else if (term.isVariable() && !llvm::is_contained(variables, term.variable()))
      variables.push_back(term.variable());
  }
}

} // namespace hddl
