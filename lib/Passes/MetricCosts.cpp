// Reads the metric as a weighted sum of terms that each move one way.
#include "Passes/MetricCosts.h"

#include "Analysis/Functions.h"

namespace hddl {
namespace {

struct WeightedSum {
  const Model &model;
  const Valuation &values;
  SymbolSet fluents = fluentPredicates(model);
  Valuation weights = {};
  Number weightOfTime{0};

  /// Undefined if the expression can change.
  Number constantOf(const Expression &expression) const {
    return evaluate(expression, [&](const FunctionTerm &term) {
      return fluents.contains(term.function) ? Number() : values.find(term);
    });
  }

  /// False if the expression is not linear, or may be undefined.
  bool add(const Expression &expression, Number weight) {
    if (!weight.isDefined() || constantOf(expression).isDefined())
      return weight.isDefined();
    return expression.match(
        [](Number) { return true; },
        [&](const FunctionTerm &term) {
          Number earlier = weights.find(term);
          weights.set(term.function, valuesIn(term.args, nullptr),
                      earlier.isDefined() ? earlier + weight : weight);
          return values.find(term).isDefined();
        },
        [&](TotalTime) {
          weightOfTime = weightOfTime + weight;
          return true;
        },
        [&](const Arithmetic &arithmetic) { return addOperands(arithmetic, weight); });
  }

  bool addOperands(const Arithmetic &arithmetic, Number weight) {
    ArrayRef<Expression> operands = arithmetic.operands;
    if (arithmetic.op == Arithmetic::Op::Add || arithmetic.op == Arithmetic::Op::Subtract)
      return llvm::all_of(llvm::seq(operands.size()), [&](size_t index) {
        return add(operands[index], arithmetic.inverts(index) ? -weight : weight);
      });
    // One operand may vary, and the others scale it.
    bool isProduct = arithmetic.op == Arithmetic::Op::Multiply;
    auto varies = [&](const Expression &operand) { return !constantOf(operand).isDefined(); };
    const Expression *scaled = isProduct ? llvm::find_if(operands, varies) : operands.begin();
    for (const Expression &operand : operands)
      if (&operand != scaled)
        weight = isProduct ? weight * constantOf(operand) : weight / constantOf(operand);
    return add(*scaled, weight);
  }
};

} // namespace

Metric metricOf(const Model &model) {
  if (model.metric)
    return *model.metric;
  return {false, model.costFunction ? Expression(FunctionTerm{model.costFunction}) : TotalTime()};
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
      task.effects.push_back({{Cost{sum.weightOfTime.toDouble()}}});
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
