// Building and walking formulas.
#include "IR/Formula.h"
#include "IR/Access.h"

#include <array>

namespace hddl {

StringRef nameOf(Relation relation) {
  return std::to_array<StringRef>({"<", "<=", "=", ">=", ">"})[static_cast<size_t>(relation)];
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

std::vector<FunctionTerm> Comparison::functionTerms() const {
  std::vector<FunctionTerm> terms;
  for (const Expression *side : {&*left, &*right})
    side->forEachFunctionTerm([&](const FunctionTerm &term) {
      if (!llvm::is_contained(terms, term))
        terms.push_back(term);
    });
  return terms;
}

bool Comparison::holds(function_ref<Number(const FunctionTerm &)> valueOf) const {
  Number first = evaluate(*left, valueOf);
  return hddl::holds(relation, first, evaluate(*right, valueOf));
}

Formula::Formula() = default;
Formula::Formula(const Formula &) = default;
Formula::Formula(Formula &&) noexcept = default;
Formula::~Formula() = default;

/// `other` is a value of its own, so a formula can be replaced by one of its parts.
Formula &Formula::operator=(Formula other) noexcept {
  range = other.range;
  OneOf::operator=(std::move(other));
  return *this;
}

Formula Formula::of(const Literal &literal) {
  Formula atom = literal.predicate ? Formula(Atom{literal.predicate, literal.args})
                                   : Formula(Equality{literal.args});
  return literal.positive ? std::move(atom) : negation(std::move(atom));
}

Formula Formula::allOf(std::vector<Formula> parts) {
  return Junction{Junction::Op::And, std::move(parts)};
}

Formula Formula::anyOf(std::vector<Formula> parts) {
  return Junction{Junction::Op::Or, std::move(parts)};
}

Formula Formula::implication(Formula premise, Formula conclusion) {
  return Junction{Junction::Op::Imply, {std::move(premise), std::move(conclusion)}};
}

std::optional<Literal> Formula::asLiteral() const {
  if (const auto *atom = withoutNegation().as<Atom>())
    return Literal{atom->predicate, !is<Negation>(), atom->args, range};
  if (const auto *equality = withoutNegation().as<Equality>())
    return Literal{{}, !is<Negation>(), equality->args, range};
  return std::nullopt;
}

bool Formula::hasNumbers() const {
  return is<Comparison>() || llvm::any_of(parts(), std::mem_fn(&Formula::hasNumbers));
}

MutableArrayRef<Formula> Formula::parts() {
  MutableArrayRef<Formula> found;
  match([&](Junction &junction) { found = junction.parts; },
        [&](Negation &negation) { found = *negation.part; },
        [&](Quantifier &quantifier) { found = *quantifier.body; },
        ignore<Atom, Equality, SortTest, Comparison>);
  return found;
}

void Formula::conjoin(Formula other) {
  if (other.isTrue())
    return;
  if (isTrue()) {
    *this = std::move(other);
    return;
  }
  if (!asJunction(Junction::Op::And)) {
    Formula first = std::exchange(*this, Formula());
    as<Junction>()->parts.push_back(std::move(first));
  }
  for (Formula &part : other.asJunction(Junction::Op::And) ? other.parts() : other)
    as<Junction>()->parts.push_back(std::move(part));
}

void Formula::forEachConjunct(function_ref<void(const Formula &)> visit) const {
  const Junction *conjunction = asJunction(Junction::Op::And);
  if (!conjunction)
    return visit(*this);
  for (const Formula &part : conjunction->parts)
    part.forEachConjunct(visit);
}

void Formula::walk(function_ref<void(const Formula &)> visit) const {
  visit(*this);
  for (const Formula &part : parts())
    part.walk(visit);
}

void Formula::walk(function_ref<void(Formula &)> visit) {
  visit(*this);
  for (Formula &part : parts())
    part.walk(visit);
}

void Formula::forEachLeaf(function_ref<void(Formula &, bool)> visit, bool value) {
  if (const auto *junction = as<Junction>())
    for (auto [index, part] : llvm::enumerate(parts()))
      part.forEachLeaf(visit, junction->wantsOf(index, value));
  else if (parts().empty())
    visit(*this, value);
  else
    parts().front().forEachLeaf(visit, value != is<Negation>());
}

void Formula::collectFreeVariables(SmallVectorImpl<VariableId> &variables) const {
  for (const Formula &part : parts())
    part.collectFreeVariables(variables);
  if (const auto *quantifier = as<Quantifier>())
    for (Term bound : quantifier->variables)
      llvm::erase(variables, bound.variable());
  else if (!is<Junction>() && !is<Negation>())
    forEachTerm(*this, [&](Term term) {
      if (term.isVariable() && !llvm::is_contained(variables, term.variable()))
        variables.push_back(term.variable());
    });
}

} // namespace hddl
