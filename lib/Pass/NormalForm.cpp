// Pushes negations inward, flattens, and folds constants.
#include "Pass/NormalForm.h"

#include "Pass/Editing.h"

namespace hddl {

static Formula normalizedLeaf(const Formula &leaf, bool positive, std::optional<bool> known) {
  if (known)
    return Formula::constant(*known == positive);
  Formula result = positive ? leaf : Formula::negation(leaf);
  result.range = leaf.range;
  return result;
}

/// Adds `part` to a conjunction or disjunction. False if that decides the whole.
static bool addPart(Junction &whole, Formula part) {
  if (part.asJunction(whole.op))
    return llvm::all_of(part.parts(),
                        [&](Formula &inner) { return addPart(whole, std::move(inner)); });
  if (part.isTrue() || part.isFalse())
    return false;
  // Quadratic, so only while it is cheap.
  constexpr size_t MaxCompared = 64;
  if (std::optional<Literal> literal = part.asLiteral())
    for (const Formula &other : ArrayRef(whole.parts).take_front(MaxCompared)) {
      const auto *atom = other.withoutNegation().as<Atom>();
      const auto *equality = other.withoutNegation().as<Equality>();
      if (atom ? atom->predicate == literal->predicate && atom->args == literal->args
               : equality && !literal->predicate && equality->args == literal->args)
        return other.is<Negation>() != literal->positive;
    }
  whole.parts.push_back(std::move(part));
  return true;
}

Formula normalized(const Formula &formula, bool positive,
                   function_ref<std::optional<bool>(const Formula &)> decide) {
  auto decided = [&] { return decide ? decide(formula) : std::nullopt; };
  auto inPlace = [&](Formula result) {
    result.range = formula.range;
    return result;
  };
  return formula.match(
      [&](const Junction &junction) {
        bool needsAll = junction.needsAll(positive);
        Junction result{needsAll ? Junction::Op::And : Junction::Op::Or};
        for (auto [index, part] : llvm::enumerate(junction.parts))
          if (!addPart(result, normalized(part, junction.wantsOf(index, positive), decide)))
            return Formula::constant(!needsAll);
        return result.parts.size() == 1 ? std::move(result.parts.front())
                                        : inPlace(std::move(result));
      },
      [&](const Negation &negation) { return normalized(*negation.part, !positive, decide); },
      [&](const Quantifier &quantifier) {
        bool isUniversal = quantifier.needsAll(positive);
        Formula body = normalized(*quantifier.body, positive, decide);
        if (quantifier.variables.empty() || (isUniversal ? body.isTrue() : body.isFalse()))
          return body;
        Terms variables = quantifier.variables;
        if (auto *inner = body.as<Quantifier>(); inner && inner->isUniversal == isUniversal) {
          variables.append(inner->variables);
          body = std::move(*inner->body);
        }
        return inPlace(Quantifier{isUniversal, std::move(variables), std::move(body)});
      },
      [&](const Atom &) { return normalizedLeaf(formula, positive, decided()); },
      [&](const Equality &equality) {
        Term a = equality.args[0], b = equality.args[1];
        bool isKnown = a == b || (!a.isVariable() && !b.isVariable());
        return normalizedLeaf(formula, positive, isKnown ? std::optional(a == b) : std::nullopt);
      },
      [&](const SortTest &) { return normalizedLeaf(formula, positive, decided()); },
      [&](const Comparison &) { return normalizedLeaf(formula, positive, std::nullopt); });
}

/// `(when (p) (not (p)))` just deletes p. `(when (not (p)) (p))` just adds it, unless something
/// else may delete it at the same time.
static bool isGuardRedundant(const Effect &effect, ArrayRef<Effect> all) {
  std::optional<Literal> guard = effect.when.asLiteral();
  if (!guard || effect.changes.size() != 1 ||
      !llvm::is_contained(effect.literals(), guard->negated()))
    return false;
  return guard->positive || llvm::none_of(all, [&](const Effect &other) {
           return llvm::any_of(other.literals(), [&](const Literal &literal) {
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
    if (effect.isUnconditional())
      llvm::append_range(merged.front().changes, effect.changes);
    else if (!effect.when.isFalse())
      merged.push_back(std::move(effect));
  }
  llvm::erase_if(merged, std::mem_fn(&Effect::isEmpty));
  effects = std::move(merged);
}

void normalizeWith(Model &model, const TypeIndex &types,
                   function_ref<std::optional<bool>(const Atom &)> decideAtom) {
  model.forEachCondition([&](Schema &scope, Formula &condition) {
    if (condition.isTrue())
      return;
    condition = normalized(condition, true, [&](const Formula &leaf) -> std::optional<bool> {
      if (const auto *atom = leaf.as<Atom>())
        return decideAtom ? decideAtom(*atom) : std::nullopt;
      auto [term, type] = *leaf.as<SortTest>();
      if (term.isVariable() ? types.isSubtype(scope.variables[term.variable()].type, type)
                            : types.has(term.object(), type))
        return true;
      return !term.isVariable() && model.hasProblem ? std::optional(false) : std::nullopt;
    });
  });
  for (Task &task : model.tasks)
    mergeEffects(task.effects);
}

} // namespace hddl
