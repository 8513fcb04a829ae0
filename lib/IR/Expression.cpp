// Walking and evaluating expressions.
#include "IR/Expression.h"

#include <array>

namespace hddl {

StringRef nameOf(Arithmetic::Op op) {
  return std::to_array<StringRef>({"+", "-", "*", "/"})[static_cast<size_t>(op)];
}

bool Arithmetic::inverts(size_t index) const {
  return (op == Op::Subtract || op == Op::Divide) && (index > 0 || operands.size() == 1);
}

void Expression::walk(function_ref<void(Expression &)> visit) {
  visit(*this);
  match(ignore<Number, FunctionTerm, TotalTime>, [&](Arithmetic &arithmetic) {
    for (Expression &operand : arithmetic.operands)
      operand.walk(visit);
  });
}

void Expression::walk(function_ref<void(const Expression &)> visit) const {
  const_cast<Expression *>(this)->walk([&](Expression &part) { visit(part); });
}

void Expression::forEachFunctionTerm(function_ref<void(const FunctionTerm &)> visit) const {
  walk([&](const Expression &part) {
    part.match(ignore<Number, TotalTime, Arithmetic>,
               [&](const FunctionTerm &term) { visit(term); });
  });
}

static Number combine(Arithmetic::Op op, Number left, Number right) {
  switch (op) {
  case Arithmetic::Op::Add:
    return left + right;
  case Arithmetic::Op::Subtract:
    return left - right;
  case Arithmetic::Op::Multiply:
    return left * right;
  case Arithmetic::Op::Divide:
    return left / right;
  }
  llvm_unreachable("unknown operator");
}

Number evaluate(const Expression &expression, function_ref<Number(const FunctionTerm &)> valueOf,
                Number totalTime) {
  return expression.match(
      [](Number number) { return number; }, [&](const FunctionTerm &term) { return valueOf(term); },
      [&](TotalTime) { return totalTime; },
      [&](const Arithmetic &arithmetic) {
        Number result = evaluate(arithmetic.operands.front(), valueOf, totalTime);
        for (const Expression &operand : llvm::drop_begin(arithmetic.operands))
          result = combine(arithmetic.op, result, evaluate(operand, valueOf, totalTime));
        return arithmetic.inverts(0) ? -result : result;
      });
}

} // namespace hddl
