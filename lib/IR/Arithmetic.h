// What expressions and updates come to, given the values of functions.
#pragma once

#include "IR/Formula.h"

namespace hddl {

/// `valueOf` gives the number of a `Value`. Undefined if one is, or on division by zero.
template <typename ValueOf> Number evaluate(const Formula &expression, const ValueOf &valueOf) {
  using Kind = Formula::Kind;
  if (expression.kind == Kind::Value)
    return valueOf(expression);
  if (expression.kind == Kind::Constant)
    return expression.number;
  Number result = evaluate(expression.parts.front(), valueOf);
  if (expression.kind == Kind::Difference && expression.parts.size() == 1)
    return -result;
  for (const Formula &part : llvm::drop_begin(expression.parts)) {
    Number next = evaluate(part, valueOf);
    result = expression.kind == Kind::Sum          ? result + next
             : expression.kind == Kind::Difference ? result - next
             : expression.kind == Kind::Product    ? result * next
                                                   : result / next;
  }
  return result;
}

/// In what is added to `total-cost`, an undefined value counts as 0.
template <typename ValueOf>
Number amountOf(const Update &update, FunctionId costFunction, const ValueOf &valueOf) {
  bool addsToCost = update.target.function == costFunction && update.isAdditive();
  return evaluate(update.amount, [&](const Formula &term) {
    Number value = valueOf(term);
    return addsToCost && !value.isDefined() ? Number(0) : value;
  });
}

/// The new value of one term, under all the updates of one action.
class NewValue {
public:
  explicit NewValue(Number old) : old(old), value(old) {}

  /// False if the update is undefined, or contradicts an earlier one.
  bool add(Update::Op op, Number amount) {
    using Op = Update::Op;
    bool isAdditive = op == Op::Increase || op == Op::Decrease;
    Number next = op == Op::Increase    ? value + amount
                  : op == Op::Decrease  ? value - amount
                  : op == Op::ScaleUp   ? old * amount
                  : op == Op::ScaleDown ? old / amount
                  : op == Op::Assign    ? amount
                                        : Number();
    bool agrees = isAdditive ? !isSet : !isAddedTo && (!isSet || next == value);
    (isAdditive ? isAddedTo : isSet) = true;
    value = next;
    return agrees && (next.isDefined() || op == Op::Undefine);
  }

  Number before() const { return old; }
  Number get() const { return value; }

private:
  Number old, value;
  bool isSet = false, isAddedTo = false;
};

} // namespace hddl
