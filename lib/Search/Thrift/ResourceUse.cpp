// Takes factors and divisors to be positive.
#include "Search/Thrift/ResourceUse.h"

#include <cmath>

namespace hddl {

ResourceUse::ResourceUse(const Model &model) : resources(model.functions.size()) {
  IdVector<FunctionId, double> largest(model.functions.size());
  for (FunctionValueId id : model.values.terms.ids())
    if (double &own = largest[model.values.terms.head(id)]; model.values.numbers[id].isDefined())
      own = std::max(own, std::abs(model.values.numbers[id].toDouble()));
  auto scan = [&](const Formula &condition) {
    if (!condition.hasNumbers())
      return;
    Formula(condition).forEachLeaf([&](Formula &leaf, bool positive) {
      const auto *comparison = leaf.as<Comparison>();
      if (!comparison || comparison->relation == Relation::Equal)
        return;
      double scale = 0;
      for (const Expression *side : {&*comparison->left, &*comparison->right})
        side->walk([&](const Expression &part) {
          part.match(
              [&](Number number) { scale = std::max(scale, std::abs(number.toDouble())); },
              [&](const FunctionTerm &term) { scale = std::max(scale, largest[term.function]); },
              ignore<TotalTime, Arithmetic>);
        });
      bool isLeftHigh = (comparison->relation > Relation::Equal) == positive;
      noteBounds(*comparison->left, isLeftHigh, scale == 0 ? 1 : scale);
      noteBounds(*comparison->right, !isLeftHigh, scale == 0 ? 1 : scale);
    });
  };
  for (const Task &task : model.tasks)
    scan(task.precondition);
  for (const Method &method : model.methods)
    scan(method.precondition);
  scan(model.goal.condition);
  SymbolSet fluents = fluentPredicates(model);
  for (FunctionId function : resources.ids())
    if (!fluents.contains(function))
      resources[function] = {};
}

void ResourceUse::noteBounds(const Expression &expression, bool mustBeHigh, double scale) {
  expression.match(
      ignore<Number, TotalTime>,
      [&](const FunctionTerm &term) {
        Resource &resource = resources[term.function];
        resource.isBoundedBelow |= mustBeHigh;
        resource.scale = std::max(resource.scale, scale);
      },
      [&](const Arithmetic &arithmetic) {
        for (auto [index, operand] : llvm::enumerate(arithmetic.operands))
          noteBounds(operand, mustBeHigh != arithmetic.inverts(index), scale);
      });
}

bool ResourceUse::hasResources() const {
  return llvm::any_of(resources, [](const Resource &each) { return each.scale != 0; });
}

double ResourceUse::of(FunctionId function, Number value) const {
  const Resource &resource = resources[function];
  if (resource.scale == 0 || !value.isDefined())
    return 0;
  double share = value.toDouble() / resource.scale,
         used = resource.isBoundedBelow ? 1 - share : share;
  return used + (used > 0 ? used * used : 0);
}

double ResourceUse::of(const World &world) const {
  const auto &[terms, numbers] = world.values()->current();
  double total = 0;
  for (FunctionValueId slot : terms.ids())
    total += of(terms.head(slot), numbers[slot]);
  return total;
}

double ResourceUse::changeBy(const World &world, const Writes &writes) const {
  double total = 0;
  for (const auto &[slot, number] : writes.values) {
    FunctionId function = world.values()->current().terms.head(slot);
    total += of(function, number.get()) - of(function, number.before());
  }
  return total;
}

} // namespace hddl
