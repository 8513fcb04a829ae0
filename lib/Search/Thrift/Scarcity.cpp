// Takes factors and divisors to be positive.
#include "Search/Thrift/Scarcity.h"

#include <cmath>

namespace hddl {

using Kind = Formula::Kind;

Scarcity::Scarcity(const Model &model) : resources(model.functions.size()) {
  IdVector<FunctionId, double> largest(model.functions.size());
  for (FunctionValueId id : model.values.terms.ids())
    if (double &own = largest[model.values.terms.head(id)]; model.values.numbers[id].isDefined())
      own = std::max(own, std::abs(model.values.numbers[id].toDouble()));
  auto scan = [&](const Formula &condition) {
    if (!condition.hasNumbers())
      return;
    Formula(condition).forEachComparison([&](Formula &comparison, bool positive) {
      double scale = 0;
      comparison.walk([&](const Formula &part) {
        scale = std::max(scale, part.function                 ? largest[part.function]
                                : part.kind == Kind::Constant ? std::abs(part.number.toDouble())
                                                              : 0);
      });
      bool isLeftHigh = (comparison.relation > Relation::Equal) == positive;
      if (comparison.relation != Relation::Equal)
        for (size_t side : {0, 1})
          noteBounds(comparison.parts[side], isLeftHigh == (side == 0), scale == 0 ? 1 : scale);
    });
  };
  for (const Task &task : model.tasks)
    scan(task.precondition);
  for (const Method &method : model.methods)
    scan(method.precondition);
  scan(model.goal.condition);
  PredicateSet fluents = fluentPredicates(model);
  for (FunctionId function : resources.ids())
    if (!fluents.contains(function))
      resources[function] = {};
}

void Scarcity::noteBounds(const Formula &expression, bool mustBeHigh, double scale) {
  if (expression.function) {
    Resource &resource = resources[expression.function];
    resource.isBoundedBelow |= mustBeHigh;
    resource.scale = std::max(resource.scale, scale);
  }
  bool inverts = expression.kind == Kind::Difference || expression.kind == Kind::Quotient;
  for (auto [index, part] : llvm::enumerate(expression.parts))
    noteBounds(part, mustBeHigh != (inverts && (index > 0 || expression.parts.size() == 1)), scale);
}

bool Scarcity::hasResources() const {
  return llvm::any_of(resources, [](const Resource &each) { return each.scale != 0; });
}

double Scarcity::of(FunctionId function, Number value) const {
  const Resource &resource = resources[function];
  if (resource.scale == 0 || !value.isDefined())
    return 0;
  double share = value.toDouble() / resource.scale,
         used = resource.isBoundedBelow ? 1 - share : share;
  return used + (used > 0 ? used * used : 0);
}

double Scarcity::of(const World &world) const {
  const auto &[terms, numbers] = world.values()->current();
  double total = 0;
  for (FunctionValueId slot : terms.ids())
    total += of(terms.head(slot), numbers[slot]);
  return total;
}

double Scarcity::changeBy(const World &world, const Writes &writes) const {
  double total = 0;
  for (const auto &[slot, number] : writes.values) {
    FunctionId function = world.values()->current().terms.head(slot);
    total += of(function, number.get()) - of(function, number.before());
  }
  return total;
}

} // namespace hddl
