// Reads the metric as a weighted sum of terms that each move one way.
#include "Passes/MetricCosts.h"

#include "Analysis/Functions.h"
#include "IR/Arithmetic.h"

namespace hddl {
namespace {

using Kind = Formula::Kind;

struct WeightedSum {
  const Model &model;
  const Valuation &values;
  PredicateSet fluents = fluentPredicates(model);
  Valuation weights = {};
  Number weightOfTime{0};

  /// Undefined if the expression can change.
  Number constantOf(const Formula &expression) const {
    return evaluate(expression, [&](const Formula &term) {
      return !term.function || fluents.contains(term.function)
                 ? Number()
                 : values.find(term.function, valuesIn(term.terms, nullptr));
    });
  }

  bool addTerm(const Formula &term, Number weight) {
    if (!term.function) {
      weightOfTime = weightOfTime + weight;
      return true;
    }
    Objects args = valuesIn(term.terms, nullptr);
    Number earlier = weights.find(term.function, args);
    weights.set(term.function, args, earlier.isDefined() ? earlier + weight : weight);
    return values.find(term.function, args).isDefined();
  }

  /// False if the expression is not linear, or may be undefined.
  bool add(const Formula &expression, Number weight) {
    if (!weight.isDefined() || constantOf(expression).isDefined())
      return weight.isDefined();
    if (expression.kind == Kind::Value)
      return addTerm(expression, weight);
    ArrayRef<Formula> parts = expression.parts;
    if (expression.kind == Kind::Sum || expression.kind == Kind::Difference)
      return llvm::all_of(parts, [&](const Formula &part) {
        bool isAdded = expression.kind == Kind::Sum || (&part == parts.begin() && parts.size() > 1);
        return add(part, isAdded ? weight : -weight);
      });
    bool isProduct = expression.kind == Kind::Product;
    const Formula *scaled =
        !isProduct ? parts.begin() : llvm::find_if(parts, [&](const Formula &part) {
          return !constantOf(part).isDefined();
        });
    for (const Formula &part : parts)
      if (&part != scaled)
        weight = isProduct ? weight * constantOf(part) : weight / constantOf(part);
    return add(*scaled, weight);
  }
};

} // namespace

Metric metricOf(const Model &model) {
  return model.metric.value_or(Metric{false, Formula::of(model.costFunction, {})});
}

bool turnMetricIntoCosts(Model &model, const Valuation &values) {
  if (model.hasCosts)
    return true;
  Metric metric = metricOf(model);
  WeightedSum sum{model, values};
  if (!sum.add(metric.expression, Number(metric.maximizes ? -1 : 1)) ||
      sum.weightOfTime.isNegative())
    return false;
  Trends trends(model, values);
  for (FunctionValueId id : sum.weights.terms.ids())
    if ((sum.weights.numbers[id].isNegative() ? trends.mayRise : trends.mayFall)
            .contains(sum.weights.terms.head(id)))
      return false;
  model.hasCosts = true;
  model.prices = std::move(sum.weights);
  for (Task &task : model.tasks)
    if (task.isAction && !sum.weightOfTime.isZero())
      task.effects.push_back({{}, {}, {}, {{sum.weightOfTime.toDouble(), {}, {}}}});
  return true;
}

std::optional<Model> pricedByMetric(const Model &model) try {
  if (!model.hasNumbers || model.hasCosts)
    return std::nullopt;
  Model priced = model;
  return turnMetricIntoCosts(priced, model.values) ? std::optional(std::move(priced))
                                                   : std::nullopt;
} catch (const Overflow &) {
  return std::nullopt;
}

} // namespace hddl
