// Greedy: of alternatives it takes the one that changes least, and it never undoes an assumption.
#include "State/Assumptions.h"

#include "IR/Arithmetic.h"

namespace hddl {
namespace {

using Kind = Formula::Kind;

class Assumer {
public:
  Assumer(World &world, const Schema &scope, Objects binding)
      : world(world), scope(scope), binding(std::move(binding)) {}

  /// A fact, or else a slot with its old value.
  struct Change {
    FactId fact;
    FunctionValueId slot = {};
    Number old = {};
  };
  SmallVector<Change> changed;

  bool holds(const Formula &formula, bool positive) {
    Condition condition(scope);
    condition.require(formula, positive);
    return condition.holds(world, Truth::of(world.state()), Objects(binding).data());
  }

  bool make(const Formula &formula, bool positive) {
    if (holds(formula, positive))
      return true;
    switch (formula.kind) {
    case Kind::Not:
      return make(formula.parts.front(), !positive);
    case Kind::Atom:
      return flip(world.intern(formula.predicate, formula.terms, binding.data()));
    case Kind::Equal:
    case Kind::Sort:
      return false;
    case Kind::Compare:
      return makeComparison(formula, positive);
    case Kind::Exists:
    case Kind::Forall:
      return makeQuantified(formula, formula.terms, positive);
    case Kind::And:
    case Kind::Or:
    case Kind::Imply:
      return combine(positive == (formula.kind == Kind::And), formula.parts.size(),
                     [&](size_t index) {
                       return make(formula.parts[index],
                                   positive != (formula.kind == Kind::Imply && index == 0));
                     });
    default:
      llvm_unreachable("an expression is no condition");
    }
  }

  void undoTo(size_t size) {
    for (; changed.size() > size; changed.pop_back())
      if (const Change &last = changed.back(); last.fact)
        world.set(last.fact, !world.state().contains(last.fact));
      else
        world.values()->set(last.slot, last.old);
  }

private:
  bool flip(FactId fact) {
    if (llvm::any_of(changed, [&](const Change &each) { return each.fact == fact; }))
      return false;
    changed.push_back({fact});
    world.set(fact, !world.state().contains(fact));
    return true;
  }

  /// A function that actions change is more likely to be off than a fixed one.
  bool makeComparison(const Formula &comparison, bool positive) {
    std::vector<Formula> terms = groundTermsOf(comparison, binding.data());
    PredicateSet fluents = fluentPredicates(world.model);
    std::ranges::stable_partition(
        terms, [&](const Formula &each) { return fluents.contains(each.function); });
    return llvm::any_of(terms, [&](const Formula &term) {
      Number value = valueThatSatisfies(world, comparison, positive, binding.data(), term);
      FunctionValueId slot = world.values()->slotOf(term.function, valuesIn(term.terms, nullptr));
      // A second bound on a term may move it again, but two that conflict must not do so for ever.
      constexpr int MaxMoves = 3;
      if (!value.isDefined() || llvm::count_if(changed, [&](const Change &each) {
                                  return each.slot == slot;
                                }) == MaxMoves)
        return false;
      changed.push_back({{}, slot, world.evaluate(term, nullptr)});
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

  bool makeQuantified(const Formula &formula, ArrayRef<Term> variables, bool positive) {
    if (variables.empty())
      return make(formula.parts.front(), positive);
    VariableId variable = variables.front().variable();
    ArrayRef<ObjectId> objects = world.types.members(scope.variables[variable].type);
    bool isMade =
        combine(positive == (formula.kind == Kind::Forall), objects.size(), [&](size_t index) {
          binding[variable.index] = objects[index];
          return makeQuantified(formula, variables.drop_front(), positive);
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
  for (const Assumer::Change &change : assumer.changed)
    if (change.fact)
      facts.push_back(change.fact);
    else if (!llvm::is_contained(slots, change.slot))
      slots.push_back(change.slot);
  return world.effectOn(facts, slots);
}

std::vector<Formula> groundTermsOf(const Formula &comparison, const ObjectId *binding) {
  std::vector<Formula> terms;
  comparison.walk([&](const Formula &part) {
    Objects args = valuesIn(part.terms, binding);
    if (part.function)
      terms.push_back(Formula::of(part.function, Terms(args.begin(), args.end())));
  });
  return terms;
}

Number valueThatSatisfies(World &world, const Formula &comparison, bool wanted,
                          const ObjectId *binding, const Formula &term) {
  auto gapAt = [&](Number trial) {
    auto valueOf = [&](const Formula &part) {
      bool isTerm = part.function == term.function &&
                    valuesIn(part.terms, binding) == valuesIn(term.terms, nullptr);
      return isTerm ? trial : world.evaluate(part, binding);
    };
    return evaluate(comparison.parts[0], valueOf) - evaluate(comparison.parts[1], valueOf);
  };
  Number zero(0), one(1), root = gapAt(zero) / (gapAt(zero) - gapAt(one));
  for (Number trial : {root, root + one, root - one})
    if (holds(comparison.relation, gapAt(trial), zero) == wanted)
      return trial;
  return {};
}

} // namespace hddl
