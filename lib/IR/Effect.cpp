// The arithmetic of updates.
#include "IR/Effect.h"

#include <array>

namespace hddl {

StringRef nameOf(Update::Op op) {
  return std::to_array<StringRef>({"assign", "increase", "decrease", "scale-up", "scale-down",
                                   "assign"})[static_cast<size_t>(op)];
}

Number Update::evaluateAmount(FunctionId costFunction,
                              function_ref<Number(const FunctionTerm &)> valueOf) const {
  bool addsToCost = target.function == costFunction && isAdditive();
  return evaluate(*amount, [&](const FunctionTerm &term) {
    Number value = valueOf(term);
    return addsToCost && !value.isDefined() ? Number(0) : value;
  });
}

bool NewValue::add(Update::Op op, Number amount) {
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

} // namespace hddl
