// Arithmetic expressions, and what they come to.
#pragma once

#include "IR/Term.h"
#include "Support/Number.h"

namespace hddl {

struct Expression;

/// `(fuel ?truck)`.
struct FunctionTerm {
  FunctionId function;
  Terms args = {};

  bool operator==(const FunctionTerm &) const = default;
};

/// `(total-time)`, which only a metric can have.
struct TotalTime {};

struct Arithmetic {
  enum class Op : uint8_t { Add, Subtract, Multiply, Divide };

  Op op;
  /// Two or more. Only `Subtract` may have one, and then negates it.
  std::vector<Expression> operands;

  /// Whether the operand at `index` is subtracted or divided by.
  bool inverts(size_t index) const;
};

struct Expression : OneOf<Number, FunctionTerm, TotalTime, Arithmetic> {
  using OneOf::OneOf;

  /// Calls `visit` on this expression and all within it, outermost first.
  void walk(function_ref<void(const Expression &)> visit) const;
  void walk(function_ref<void(Expression &)> visit);
  void forEachFunctionTerm(function_ref<void(const FunctionTerm &)> visit) const;
};

/// "+", "-", "*" or "/".
StringRef nameOf(Arithmetic::Op op);

/// Undefined if a value is, or on division by zero.
Number evaluate(const Expression &expression, function_ref<Number(const FunctionTerm &)> valueOf,
                Number totalTime = {});

} // namespace hddl
