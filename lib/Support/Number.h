// Exact numbers.
#pragma once

#include "Support/LLVM.h"

#include <compare>
#include <optional>
#include <stdexcept>

namespace hddl {

/// A result has no exact form as a `Number`. Nothing is ever rounded instead.
class Overflow : public std::runtime_error {
public:
  Overflow()
      : std::runtime_error("a number is too large, or too finely divided, to be held exactly") {}
};

/// A fraction of two 64-bit integers in lowest terms, or undefined. Arithmetic on an undefined
/// number, and division by zero, give an undefined one. All of it may throw `Overflow`.
class Number {
public:
  /// Undefined, which is all zero bytes.
  Number() = default;
  explicit Number(int64_t whole) : numerator(whole), denominator(1) {}
  /// A decimal such as "12", "+.5" or "1.5e-3"; nothing for other text. One that cannot be held
  /// is not `isExact`. It may serve as an action cost, and overflows in any arithmetic.
  static std::optional<Number> parse(StringRef text);

  bool isDefined() const { return denominator != 0; }
  bool isExact() const { return denominator >= 0; }
  bool isZero() const { return numerator == 0 && isDefined(); }
  bool isNegative() const { return numerator < 0; }
  double toDouble() const;
  /// As HDDL: "2", "-0.25", or "(/ 1 3)" if no decimal says it.
  std::string str() const;

  friend Number operator+(Number a, Number b);
  friend Number operator-(Number a, Number b) { return a + -b; }
  friend Number operator*(Number a, Number b);
  friend Number operator/(Number a, Number b);
  Number operator-() const;
  bool operator==(const Number &) const = default;
  /// Unordered if either is undefined.
  friend std::partial_ordering operator<=>(Number a, Number b);

private:
  __extension__ using Wide = __int128;

  static Number reduced(Wide numerator, Wide denominator);
  static bool areDefined(Number a, Number b);

  /// With a negative denominator, the bits of a double.
  int64_t numerator = 0;
  int64_t denominator = 0;
};

/// Without an exponent, and as short as reads back the same.
std::string inDecimals(double value);

} // namespace hddl
