// Building and walking formulas.
#include "IR/Formula.h"

namespace hddl {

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

void Formula::forEachAtom(function_ref<void(Formula &, bool)> visit, bool positive) {
  if (kind == Kind::Atom)
    return visit(*this, positive);
  for (auto [index, part] : llvm::enumerate(parts))
    part.forEachAtom(visit, positive != (kind == Kind::Not || (kind == Kind::Imply && index == 0)));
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
