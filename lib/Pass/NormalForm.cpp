// Pushes negations inward, flattens, and folds constants.
#include "Pass/NormalForm.h"

#include "Pass/Editing.h"

namespace hddl {

using Kind = Formula::Kind;

static Formula normalizedLeaf(const Formula &atom, bool positive,
                              function_ref<std::optional<bool>(const Formula &)> decide) {
  std::optional<bool> value = decide && atom.kind != Kind::Compare ? decide(atom) : std::nullopt;
  if (atom.kind == Kind::Equal && (atom.terms[0] == atom.terms[1] ||
                                   (!atom.terms[0].isVariable() && !atom.terms[1].isVariable())))
    value = atom.terms[0] == atom.terms[1];
  if (value)
    return Formula::constant(*value == positive);
  Formula result = positive ? atom : Formula::negation(atom);
  result.range = atom.range;
  return result;
}

/// Adds `part` to a conjunction or disjunction. False if that decides the whole.
static bool addPart(Formula &whole, Formula part) {
  if (part.kind == whole.kind)
    return llvm::all_of(part.parts,
                        [&](Formula &inner) { return addPart(whole, std::move(inner)); });
  if (part.isTrue() || part.isFalse())
    return false;
  // Quadratic, so only while it is cheap.
  constexpr size_t MaxCompared = 64;
  if (std::optional<Literal> literal = part.asLiteral())
    for (const Formula &other : ArrayRef(whole.parts).take_front(MaxCompared)) {
      const Formula &atom = other.kind == Kind::Not ? other.parts.front() : other;
      if (atom.kind == (literal->predicate ? Kind::Atom : Kind::Equal) &&
          atom.predicate == literal->predicate && atom.terms == literal->args)
        return (other.kind != Kind::Not) == literal->positive;
    }
  whole.parts.push_back(std::move(part));
  return true;
}

Formula normalized(const Formula &formula, bool positive,
                   function_ref<std::optional<bool>(const Formula &)> decide) {
  if (formula.kind >= Kind::Atom)
    return normalizedLeaf(formula, positive, decide);
  if (formula.kind == Kind::Not)
    return normalized(formula.parts.front(), !positive, decide);

  Formula result;
  if (formula.isQuantifier()) {
    bool isUniversal = (formula.kind == Kind::Forall) == positive;
    Formula body = normalized(formula.parts.front(), positive, decide);
    if (formula.terms.empty() || (isUniversal ? body.isTrue() : body.isFalse()))
      return body;
    result = Formula::of(isUniversal ? Kind::Forall : Kind::Exists, {}, formula.terms);
    if (body.kind == result.kind) {
      result.terms.append(body.terms);
      result.parts = std::move(body.parts);
    } else {
      result.parts.push_back(std::move(body));
    }
  } else {
    result.kind = (formula.kind == Kind::And) == positive ? Kind::And : Kind::Or;
    for (auto [index, part] : llvm::enumerate(formula.parts)) {
      bool isPremise = formula.kind == Kind::Imply && index == 0;
      if (!addPart(result, normalized(part, positive != isPremise, decide)))
        return Formula::constant(result.kind == Kind::Or);
    }
    if (result.parts.size() == 1)
      return std::move(result.parts.front());
  }
  result.range = formula.range;
  return result;
}

/// `(when (p) (not (p)))` just deletes p. `(when (not (p)) (p))` just adds it, unless something
/// else may delete it at the same time.
static bool isGuardRedundant(const Effect &effect, ArrayRef<Effect> all) {
  std::optional<Literal> guard = effect.when.asLiteral();
  if (!guard || effect.literals.size() != 1 || !effect.costs.empty() || !effect.updates.empty() ||
      !(effect.literals.front() == guard->negated()))
    return false;
  return guard->positive || llvm::none_of(all, [&](const Effect &other) {
           return llvm::any_of(other.literals, [&](const Literal &literal) {
             return !literal.positive && literal.predicate == guard->predicate;
           });
         });
}

static void mergeEffects(std::vector<Effect> &effects) {
  for (Effect &effect : effects)
    if (isGuardRedundant(effect, effects))
      effect.when = Formula();
  std::vector<Effect> merged(1);
  for (Effect &effect : effects) {
    if (effect.isUnconditional()) {
      llvm::append_range(merged.front().literals, effect.literals);
      llvm::append_range(merged.front().costs, effect.costs);
      llvm::append_range(merged.front().updates, effect.updates);
    } else if (!effect.when.isFalse()) {
      merged.push_back(std::move(effect));
    }
  }
  llvm::erase_if(merged, std::mem_fn(&Effect::isEmpty));
  effects = std::move(merged);
}

void normalizeWith(Model &model, const TypeIndex &types,
                   function_ref<std::optional<bool>(const Formula &)> decideAtom) {
  forEachCondition(model, [&](Schema &scope, Formula &condition) {
    if (condition.isTrue())
      return;
    condition = normalized(condition, true, [&](const Formula &leaf) -> std::optional<bool> {
      if (leaf.kind != Kind::Sort)
        return leaf.kind == Kind::Atom && decideAtom ? decideAtom(leaf) : std::nullopt;
      Term term = leaf.terms.front();
      if (term.isVariable() ? types.isSubtype(scope.variables[term.variable()].type, leaf.type)
                            : types.has(term.object(), leaf.type))
        return true;
      return !term.isVariable() && model.hasProblem ? std::optional(false) : std::nullopt;
    });
  });
  for (Task &task : model.tasks)
    mergeEffects(task.effects);
}

} // namespace hddl
