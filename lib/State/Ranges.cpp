// Interval arithmetic in doubles, rounded outward at every step.
#include "State/Ranges.h"

#include <cmath>

namespace hddl {

static constexpr double Infinity = std::numeric_limits<double>::infinity();

/// Of the defined values. Empty if there are none.
struct Ranges::Interval {
  double low = Infinity, high = -Infinity;

  static Interval around(std::initializer_list<double> bounds) {
    if (llvm::any_of(bounds, [](double bound) { return std::isnan(bound); }))
      return {-Infinity, Infinity};
    constexpr double Slack = 1e-15; // A few units in the last place.
    auto [low, high] = std::minmax(bounds);
    return {std::isfinite(low) ? low - std::abs(low) * Slack : -Infinity,
            std::isfinite(high) ? high + std::abs(high) * Slack : Infinity};
  }
  static Interval at(Number value) {
    return value.isDefined() ? around({value.toDouble()}) : Interval();
  }

  bool isEmpty() const { return low > high; }

  Interval with(Arithmetic::Op op, Interval other) const {
    if (isEmpty() || other.isEmpty())
      return {};
    if (op == Arithmetic::Op::Add)
      return around({low + other.low, high + other.high});
    if (op == Arithmetic::Op::Subtract)
      return around({low - other.high, high - other.low});
    if (op == Arithmetic::Op::Multiply)
      return around({low * other.low, low * other.high, high * other.low, high * other.high});
    if (other.low <= 0 && other.high >= 0)
      return {-Infinity, Infinity};
    return around({low / other.low, low / other.high, high / other.low, high / other.high});
  }
};

Ranges::Interval Ranges::of(const Expression &expression, const World &world,
                            const ObjectId *binding) const {
  return expression.match(
      [](Number number) { return Interval::at(number); },
      [&](const FunctionTerm &term) -> Interval {
        bool rises = trends.mayRise.contains(term.function),
             falls = trends.mayFall.contains(term.function);
        Interval now = Interval::at(
            (world.isFluent(term.function) ? start : world.model.values).find(term, binding));
        if (now.isEmpty() && !(rises && falls))
          return now;
        return {falls ? -Infinity : now.low, rises ? Infinity : now.high};
      },
      [](TotalTime) { return Interval{0, Infinity}; },
      [&](const Arithmetic &arithmetic) {
        Interval result = of(arithmetic.operands.front(), world, binding);
        for (const Expression &operand : llvm::drop_begin(arithmetic.operands))
          result = result.with(arithmetic.op, of(operand, world, binding));
        return arithmetic.inverts(0) ? Interval{-result.high, -result.low} : result;
      });
}

bool Ranges::mayHold(const Comparison &comparison, const World &world,
                     const ObjectId *binding) const {
  Interval left = of(*comparison.left, world, binding),
           right = of(*comparison.right, world, binding);
  return !left.isEmpty() && !right.isEmpty() &&
         (comparison.relation > Relation::Equal || left.low <= right.high) &&
         (comparison.relation < Relation::Equal || left.high >= right.low);
}

bool Ranges::contain(const World &world) const {
  const Valuation &now = world.values()->current();
  return llvm::all_of(now.terms.ids(), [&](FunctionValueId slot) {
    Number before = start.numbers.contains(slot) ? start.numbers[slot] : Number();
    if (now.numbers[slot] == before)
      return true;
    bool rises = trends.mayRise.contains(now.terms.head(slot)),
         falls = trends.mayFall.contains(now.terms.head(slot));
    return (rises && falls) || (rises && now.numbers[slot] > before) ||
           (falls && now.numbers[slot] < before);
  });
}

} // namespace hddl
