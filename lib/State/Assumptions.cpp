// Greedy: of alternatives it takes the one that changes least, and it never undoes an assumption.
#include "State/Assumptions.h"

namespace hddl {
namespace {

using Kind = Formula::Kind;

class Assumer {
public:
  Assumer(World &world, const Schema &scope, Objects binding)
      : world(world), scope(scope), binding(std::move(binding)) {}

  SmallVector<FactId> changed;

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
      return flip(world.intern(formula.predicate, valuesIn(formula.terms, binding.data())));
    case Kind::Equal:
    case Kind::Sort:
      return false;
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
    }
    llvm_unreachable("unknown kind of formula");
  }

  void undoTo(size_t size) {
    for (; changed.size() > size; changed.pop_back())
      world.set(changed.back(), !world.state().contains(changed.back()));
  }

private:
  bool flip(FactId fact) {
    if (llvm::is_contained(changed, fact))
      return false;
    changed.push_back(fact);
    world.set(fact, !world.state().contains(fact));
    return true;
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

std::optional<SmallVector<FactId>> assume(World &world, const Schema &scope, const Formula &formula,
                                          Objects binding) {
  Assumer assumer(world, scope, std::move(binding));
  // Making one part true can make an earlier one false. Each round changes a further fact.
  while (!assumer.holds(formula, true))
    if (!assumer.make(formula, true)) {
      assumer.undoTo(0);
      return std::nullopt;
    }
  return std::move(assumer.changed);
}

} // namespace hddl
