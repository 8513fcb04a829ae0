// Tries every truth value of every guard, and every value of every term.
#include "Numbers/Cases.h"

#include "Pass/NormalForm.h"

#include <numeric>

namespace hddl {
namespace {

/// Each doubles the number of branches.
constexpr size_t MaxGuards = 12;

/// The `when` of an effect, or that two updates hit the same term.
struct Guard {
  Formula condition;
  size_t first, second; ///< The updates of the effect, as a range; or the two updates.
  bool isAliasing;
};

Formula haveSameTarget(const Update &a, const Update &b) {
  if (a.target.function != b.target.function)
    return Formula::constant(false);
  Formula all;
  for (auto [x, y] : llvm::zip_equal(a.target.args, b.target.args))
    all.conjoin(Formula::of(Literal{{}, true, {x, y}}));
  return normalized(all);
}

void addTerms(const Expression &expression, std::vector<FunctionTerm> &terms) {
  expression.forEachFunctionTerm([&](const FunctionTerm &term) {
    if (!llvm::is_contained(terms, term))
      terms.push_back(term);
  });
}

/// Without these terms, a bound such as "load plus weight is at most the limit" would go unseen.
void addComparedTerms(const Formula &condition, std::vector<FunctionTerm> &terms) {
  if (condition.is<Quantifier>())
    return;
  for (const Formula &part : condition.parts())
    addComparedTerms(part, terms);
  const auto *comparison = condition.as<Comparison>();
  auto isKnown = [&](const FunctionTerm &term) { return llvm::is_contained(terms, term); };
  if (comparison && llvm::any_of(comparison->functionTerms(), isKnown)) {
    addTerms(*comparison->left, terms);
    addTerms(*comparison->right, terms);
  }
}

/// Bit `i` of `truths` is that of guard `i`.
Branch makeBranch(const Task &action, ArrayRef<const Update *> updates, ArrayRef<Guard> guards,
                  uint32_t truths) {
  Branch branch{action.precondition, {}, {}};
  std::vector<bool> isSkipped(updates.size());
  std::vector<size_t> groupOf(updates.size());
  std::iota(groupOf.begin(), groupOf.end(), 0);
  for (uint32_t bit = 1; const Guard &guard : guards) {
    bool isTrue = guard.condition.isTrue() || (truths & std::exchange(bit, 2 * bit)) != 0;
    branch.condition.conjoin(isTrue ? guard.condition : Formula::negation(guard.condition));
    if (!guard.isAliasing && !isTrue)
      std::fill(isSkipped.begin() + guard.first, isSkipped.begin() + guard.second, true);
    else if (guard.isAliasing && isTrue)
      groupOf[guard.second] = groupOf[guard.first];
  }
  branch.condition = normalized(branch.condition);
  branch.groups.resize(updates.size());
  for (auto [index, update] : llvm::enumerate(updates)) {
    if (isSkipped[index])
      continue;
    branch.groups[groupOf[index]].push_back(update);
    if (update->readsTarget())
      addTerms(update->target, branch.terms);
    addTerms(*update->amount, branch.terms);
  }
  llvm::erase_if(branch.groups, [](const auto &group) { return group.empty(); });
  addComparedTerms(branch.condition, branch.terms);
  return branch;
}

/// False if the action cannot run.
bool computeResults(const Model &model, Case &own) {
  own.results.clear();
  own.cost = 0;
  for (ArrayRef<const Update *> group : own.branch.groups) {
    const auto *reader = llvm::find_if(group, std::mem_fn(&Update::readsTarget));
    Number old = reader == group.end() ? Number() : *own.valueOf((*reader)->target);
    FunctionId function = group.front()->target.function;
    NewValue result(old);
    for (const Update *update : group)
      if (!result.add(update->op,
                      update->evaluateAmount(model.costFunction, [&](const FunctionTerm &term) {
                        return *own.valueOf(term);
                      })))
        return false;
    own.results.push_back(result.get());
    if (Number price = model.prices.find(function, {}); price.isDefined())
      own.cost += (price * (result.get() - old)).toDouble();
  }
  return true;
}

} // namespace

std::optional<std::vector<Branch>> branchesOf(const Task &action) {
  std::vector<const Update *> updates;
  std::vector<Guard> guards;
  for (const Effect &effect : action.effects) {
    size_t first = updates.size();
    for (const Update &update : effect.all<Update>())
      updates.push_back(&update);
    if (updates.size() != first)
      guards.push_back({effect.when, first, updates.size(), false});
  }
  for (size_t second = 0; second < updates.size(); ++second)
    for (size_t first = 0; first < second; ++first)
      if (Formula same = haveSameTarget(*updates[first], *updates[second]); !same.isFalse())
        guards.push_back({std::move(same), first, second, true});
  size_t open =
      llvm::count_if(guards, [](const Guard &guard) { return !guard.condition.isTrue(); });
  if (open > MaxGuards)
    return std::nullopt;
  std::vector<Branch> branches;
  for (uint32_t truths = 0; truths < uint32_t(1) << open; ++truths)
    if (Branch branch = makeBranch(action, updates, guards, truths); !branch.condition.isFalse())
      branches.push_back(std::move(branch));
  return branches;
}

std::optional<Number> Case::valueOf(const FunctionTerm &term) const {
  for (auto [known, value] : llvm::zip_equal(branch.terms, values))
    if (known == term)
      return value;
  return std::nullopt;
}

std::optional<bool> Case::decide(const Formula &condition) const {
  bool isKnown = true;
  if (const auto *comparison = condition.as<Comparison>()) {
    auto read = [&](const FunctionTerm &term) {
      std::optional<Number> value = valueOf(term);
      isKnown &= value.has_value();
      return value.value_or(Number());
    };
    bool isTrue = comparison->holds(read);
    return isKnown ? std::optional(isTrue) : std::nullopt;
  }
  if (condition.is<Negation>()) {
    std::optional<bool> inner = decide(condition.withoutNegation());
    return inner ? std::optional(!*inner) : std::nullopt;
  }
  if (!condition.is<Junction>())
    return std::nullopt;
  bool decisive = !condition.asJunction(Junction::Op::And);
  for (const Formula &part : condition.parts()) {
    std::optional<bool> truth = decide(part);
    if (truth == decisive)
      return decisive;
    isKnown &= truth.has_value();
  }
  return isKnown ? std::optional(!decisive) : std::nullopt;
}

double countCases(const Branch &branch, const ValueSets &sets) {
  double count = 1;
  for (const FunctionTerm &term : branch.terms)
    count *= static_cast<double>(sets[term.function].size() + 1);
  return count;
}

void forEachCase(const Model &model, const Branch &branch, const ValueSets &sets,
                 function_ref<void(Case &)> visit) {
  Case own{branch, SmallVector<Number>(branch.terms.size()), {}};
  // An odometer, whose digit 0 stands for "undefined".
  SmallVector<size_t> digits(branch.terms.size());
  size_t digit = 0;
  do {
    if (own.decide(branch.condition) != false && computeResults(model, own))
      visit(own);
    for (digit = 0; digit < digits.size(); ++digit) {
      ArrayRef<Number> set = sets[branch.terms[digit].function];
      digits[digit] = (digits[digit] + 1) % (set.size() + 1);
      own.values[digit] = digits[digit] == 0 ? Number() : set[digits[digit] - 1];
      if (digits[digit] != 0)
        break;
    }
  } while (digit < digits.size());
}

} // namespace hddl
