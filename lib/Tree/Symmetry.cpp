// Guesses a swap by pairing successors in order, and then checks it.
#include "Tree/Symmetry.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Pairs of subtasks and pairs of variables. What is in no pair stays.
class Symmetry::Swap {
public:
  using Pairs = llvm::SmallDenseMap<uint32_t, uint32_t, 8>;

  /// False if either has another partner already.
  static bool pair(Pairs &pairs, uint32_t a, uint32_t b) {
    return pairs.try_emplace(a, b).first->second == b && pairs.try_emplace(b, a).first->second == a;
  }
  static uint32_t partner(const Pairs &pairs, uint32_t of) {
    auto found = pairs.find(of);
    return found == pairs.end() ? of : found->second;
  }
  Term operator()(Term term) const {
    return term.isVariable() ? VariableId(partner(variables, term.variable().index)) : term;
  }

  Pairs subtasks, variables;
};

Symmetry::LiteralKey Symmetry::keyOf(Literal literal) {
  if (!literal.predicate)
    llvm::sort(literal.args);
  return {literal.predicate, literal.positive, std::move(literal.args)};
}

Symmetry::Symmetry(const Method &method, const Neighbours &neighbours)
    : method(method), neighbours(neighbours) {
  for (const Formula *condition : {&method.precondition, &method.constraints})
    condition->forEachConjunct([&](const Formula &part) {
      if (std::optional<Literal> literal = part.asLiteral())
        literals.insert(keyOf(std::move(*literal)));
      else
        part.collectFreeVariables(entangled);
    });
}

bool Symmetry::keepsCondition(const Swap &swap) const {
  return llvm::all_of(entangled, [&](VariableId each) { return swap(each) == Term(each); }) &&
         llvm::all_of(literals, [&](const LiteralKey &key) {
           Literal swapped{std::get<0>(key), std::get<1>(key), {}};
           llvm::append_range(swapped.args, llvm::map_range(std::get<2>(key), std::cref(swap)));
           return literals.contains(keyOf(std::move(swapped)));
         });
}

bool Symmetry::areAlike(uint32_t a, uint32_t b, const Objects &binding,
                        ArrayRef<uint32_t> ends) const {
  Swap swap;
  auto pairTerms = [&](Term x, Term y) {
    ObjectId first = x.valueIn(binding.data()), second = y.valueIn(binding.data());
    if (first || second)
      return first == second;
    return method.variables[x.variable()].type == method.variables[y.variable()].type &&
           Swap::pair(swap.variables, x.variable().index, y.variable().index);
  };
  auto pairCalls = [&](uint32_t x, uint32_t y) {
    const TaskCall &first = method.subtasks[x], &second = method.subtasks[y];
    return first.task == second.task && llvm::equal(first.args, second.args, pairTerms);
  };
  for (SmallVector<std::pair<uint32_t, uint32_t>> pending = {{a, b}}; !pending.empty();) {
    auto [x, y] = pending.pop_back_val();
    if (Swap::partner(swap.subtasks, x) == y)
      continue;
    ArrayRef<uint32_t> afterX = neighbours.later[x], afterY = neighbours.later[y];
    if (afterX.size() != afterY.size() || !Swap::pair(swap.subtasks, x, y) || !pairCalls(x, y))
      return false;
    SmallVector<uint32_t> onlyX, onlyY;
    std::ranges::set_difference(afterX, afterY, std::back_inserter(onlyX));
    std::ranges::set_difference(afterY, afterX, std::back_inserter(onlyY));
    for (auto [first, second] : llvm::zip(onlyX, onlyY))
      pending.emplace_back(first, second);
  }

  auto mapsOnto = [&](ArrayRef<uint32_t> from, ArrayRef<uint32_t> onto) {
    return llvm::all_of(from, [&](uint32_t each) {
      return ends[each] != None || llvm::binary_search(onto, Swap::partner(swap.subtasks, each));
    });
  };
  auto readyAt = [&](uint32_t subtask) {
    uint32_t ready = method.subtasks[subtask].release;
    for (uint32_t each : neighbours.earlier[subtask])
      ready = ends[each] == None ? ready : std::max(ready, ends[each]);
    return ready;
  };
  for (auto [x, y] : swap.subtasks)
    if (!mapsOnto(neighbours.later[x], neighbours.later[y]) ||
        !mapsOnto(neighbours.earlier[x], neighbours.earlier[y]) ||
        (x != a && x != b && readyAt(x) != readyAt(y)))
      return false;

  if (llvm::all_of(swap.variables, [](auto each) { return each.first == each.second; }))
    return true;
  for (uint32_t subtask = 0; subtask < ends.size(); ++subtask)
    if (ends[subtask] == None && !swap.subtasks.contains(subtask) && !pairCalls(subtask, subtask))
      return false;
  return keepsCondition(swap);
}

} // namespace hddl
