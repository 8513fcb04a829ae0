// Greedy: of alternatives it takes the one that changes least, and it never undoes an assumption.
#include "State/Assumptions.h"

namespace hddl {
namespace {

class Assumer {
public:
  Assumer(World &world, const Schema &scope, Objects binding)
      : world(world), scope(scope), binding(std::move(binding)) {}

  /// A fact, or else a slot with its old value.
  struct Assumption {
    FactId fact;
    FunctionValueId slot = {};
    Number old = {};
  };
  SmallVector<Assumption> changed;

  bool holds(const Formula &formula, bool positive) {
    Condition condition(scope);
    condition.require(formula, positive);
    return condition.holds(world, Truth::of(world.state()), Objects(binding).data());
  }

  bool make(const Formula &formula, bool positive) {
    if (holds(formula, positive))
      return true;
    return formula.match(
        [&](const Junction &junction) {
          return combine(junction.needsAll(positive), junction.parts.size(), [&](size_t index) {
            return make(junction.parts[index], junction.wantsOf(index, positive));
          });
        },
        [&](const Negation &negation) { return make(*negation.part, !positive); },
        [&](const Quantifier &each) { return makeQuantified(each, each.variables, positive); },
        [&](const Atom &atom) {
          return flip(world.intern(atom.predicate, atom.args, binding.data()));
        },
        [](const Equality &) { return false; }, [](const SortTest &) { return false; },
        [&](const Comparison &comparison) { return makeComparison(comparison, positive); });
  }

  void undoTo(size_t size) {
    for (; changed.size() > size; changed.pop_back())
      if (const Assumption &last = changed.back(); last.fact)
        world.set(last.fact, !world.state().contains(last.fact));
      else
        world.values()->set(last.slot, last.old);
  }

private:
  bool flip(FactId fact) {
    if (llvm::any_of(changed, [&](const Assumption &each) { return each.fact == fact; }))
      return false;
    changed.push_back({fact});
    world.set(fact, !world.state().contains(fact));
    return true;
  }

  /// A function that actions change is more likely to be off than a fixed one.
  bool makeComparison(const Comparison &comparison, bool positive) {
    std::vector<FunctionTerm> terms = groundTermsOf(comparison, binding.data());
    SymbolSet fluents = fluentPredicates(world.model);
    std::ranges::stable_partition(
        terms, [&](const FunctionTerm &each) { return fluents.contains(each.function); });
    return llvm::any_of(terms, [&](const FunctionTerm &term) {
      Number value = valueThatSatisfies(world, comparison, positive, binding.data(), term);
      FunctionValueId slot = world.values()->slotOf(term.function, valuesIn(term.args, nullptr));
      // A second bound on a term may move it again, but two that conflict must not do so for ever.
      constexpr int MaxMoves = 3;
      if (!value.isDefined() || llvm::count_if(changed, [&](const Assumption &each) {
                                  return each.slot == slot;
                                }) == MaxMoves)
        return false;
      changed.push_back({{}, slot, world.valueOf(term)});
      world.values()->set(slot, value);
      return true;
    });
  }

  bool combine(bool needsAll, size_t count, function_ref<bool(size_t)> makePart) {
    if (needsAll)
      return llvm::all_of(llvm::seq<size_t>(0, count), makePart);
    size_t before = changed.size(), best = count, fewest = SIZE_MAX;
    for (size_t index = 0; index < count && fewest > before + 1; ++index) {
      if (makePart(index) && changed.size() < fewest)
        std::tie(best, fewest) = std::pair(index, changed.size());
      undoTo(before);
    }
    return best != count && makePart(best);
  }

  bool makeQuantified(const Quantifier &quantifier, ArrayRef<Term> variables, bool positive) {
    if (variables.empty())
      return make(*quantifier.body, positive);
    VariableId variable = variables.front().variable();
    ArrayRef<ObjectId> objects = world.types.members(scope.variables[variable].type);
    bool isMade = combine(quantifier.needsAll(positive), objects.size(), [&](size_t index) {
      binding[variable.index] = objects[index];
      return makeQuantified(quantifier, variables.drop_front(), positive);
    });
    binding[variable.index] = {};
    return isMade;
  }

  World &world;
  const Schema &scope;
  Objects binding;
};

} // namespace

std::optional<Effect> assume(World &world, const Schema &scope, const Formula &formula,
                             Objects binding, function_ref<bool()> isEnough) {
  Assumer assumer(world, scope, std::move(binding));
  // Making one part true can make an earlier one false. Each round makes a further change.
  bool isMade = true;
  while (isMade && !assumer.holds(formula, true))
    isMade = assumer.make(formula, true);
  if (!isMade || !isEnough()) {
    assumer.undoTo(0);
    return std::nullopt;
  }
  SmallVector<FactId> facts;
  SmallVector<FunctionValueId> slots;
  for (const Assumer::Assumption &change : assumer.changed)
    if (change.fact)
      facts.push_back(change.fact);
    else if (!llvm::is_contained(slots, change.slot))
      slots.push_back(change.slot);
  return world.effectOn(facts, slots);
}

std::vector<FunctionTerm> groundTermsOf(const Comparison &comparison, const ObjectId *binding) {
  std::vector<FunctionTerm> terms = comparison.functionTerms();
  for (FunctionTerm &term : terms)
    term.args = termsOf(valuesIn(term.args, binding));
  return terms;
}

Number valueThatSatisfies(World &world, const Comparison &comparison, bool wanted,
                          const ObjectId *binding, const FunctionTerm &term) {
  auto gapAt = [&](Number trial) {
    auto valueOf = [&](const FunctionTerm &part) {
      bool isTerm =
          part.function == term.function && termsOf(valuesIn(part.args, binding)) == term.args;
      return isTerm ? trial : world.valueOf(part, binding);
    };
    return evaluate(*comparison.left, valueOf) - evaluate(*comparison.right, valueOf);
  };
  Number zero(0), one(1), root = gapAt(zero) / (gapAt(zero) - gapAt(one));
  for (Number trial : {root, root + one, root - one})
    if (holds(comparison.relation, gapAt(trial), zero) == wanted)
      return trial;
  return {};
}

} // namespace hddl
