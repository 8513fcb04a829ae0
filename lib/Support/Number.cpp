// Intermediate results have 128 bits, so only a result that does not fit overflows.
#include "Support/Number.h"

#include "llvm/ADT/StringExtras.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>

namespace hddl {

Number Number::reduced(Wide numerator, Wide denominator) {
  auto fits = [](Wide value) { return value >= -INT64_MAX && value <= INT64_MAX; };
  Wide divisor = numerator < 0 ? -numerator : numerator,
       rest = denominator < 0 ? -denominator : denominator;
  while (rest != 0 && !(fits(divisor) && fits(rest)))
    divisor = std::exchange(rest, divisor % rest);
  if (rest != 0)
    divisor = std::gcd(static_cast<int64_t>(divisor), static_cast<int64_t>(rest));
  divisor = denominator < 0 ? -divisor : divisor;
  if (divisor != 1) {
    numerator /= divisor;
    denominator /= divisor;
  }
  if (!fits(numerator) || !fits(denominator))
    throw Overflow();
  Number result(static_cast<int64_t>(numerator));
  result.denominator = static_cast<int64_t>(denominator);
  return result;
}

bool Number::areDefined(Number a, Number b) {
  if (!a.isExact() || !b.isExact())
    throw Overflow();
  return a.isDefined() && b.isDefined();
}

Number operator+(Number a, Number b) {
  using Wide = Number::Wide;
  if (!Number::areDefined(a, b))
    return {};
  if (a.denominator == b.denominator)
    return Number::reduced(Wide(a.numerator) + b.numerator, a.denominator);
  return Number::reduced(Wide(a.numerator) * b.denominator + Wide(b.numerator) * a.denominator,
                         Wide(a.denominator) * b.denominator);
}

Number operator*(Number a, Number b) {
  using Wide = Number::Wide;
  return Number::areDefined(a, b)
             ? Number::reduced(Wide(a.numerator) * b.numerator, Wide(a.denominator) * b.denominator)
             : Number();
}

Number operator/(Number a, Number b) {
  using Wide = Number::Wide;
  return Number::areDefined(a, b) && !b.isZero()
             ? Number::reduced(Wide(a.numerator) * b.denominator, Wide(a.denominator) * b.numerator)
             : Number();
}

Number Number::operator-() const {
  Number result = *this;
  result.numerator = areDefined(*this, *this) ? -numerator : 0;
  return result;
}

std::partial_ordering operator<=>(Number a, Number b) {
  using Wide = Number::Wide;
  if (!Number::areDefined(a, b))
    return std::partial_ordering::unordered;
  return Wide(a.numerator) * b.denominator <=> Wide(b.numerator) * a.denominator;
}

std::optional<Number> Number::parse(StringRef text) {
  text.consume_front("+");
  StringRef whole = text.take_while(llvm::isDigit), rest = text.drop_front(whole.size()), fraction;
  if (rest.consume_front(".")) {
    fraction = rest.take_while(llvm::isDigit);
    rest = rest.drop_front(fraction.size());
  }
  int exponent = 0;
  if (rest.consume_front_insensitive("e")) {
    rest.consume_front("+");
    if (rest.consumeInteger(10, exponent))
      return std::nullopt;
  }
  double rounded = 0;
  if (!rest.empty() || (whole.empty() && fraction.empty()) ||
      std::from_chars(text.begin(), text.end(), rounded).ec != std::errc())
    return std::nullopt;

  fraction = fraction.rtrim('0');
  std::string digits = (whole + fraction).str();
  int64_t scale = int64_t(exponent) - static_cast<int64_t>(fraction.size());
  try {
    Number value(0), ten(10);
    for (char digit : digits)
      value = value * ten + Number(digit - '0');
    for (; scale != 0 && !value.isZero(); scale += scale < 0 ? 1 : -1)
      value = scale < 0 ? value / ten : value * ten;
    return value;
  } catch (const Overflow &) {
    Number inexact(std::bit_cast<int64_t>(rounded));
    inexact.denominator = -1;
    return inexact;
  }
}

double Number::toDouble() const {
  constexpr int64_t ExactInDouble = int64_t(1) << 53;
  if (!isExact())
    return std::bit_cast<double>(numerator);
  auto quotient = static_cast<double>(numerator) / static_cast<double>(denominator);
  if (std::abs(numerator) > ExactInDouble || denominator > ExactInDouble) {
    // Rounding twice could be off by one digit. This leaves `quotient` if it is no decimal.
    std::string text = str();
    std::from_chars(text.data(), text.data() + text.size(), quotient);
  }
  return quotient;
}

std::string inDecimals(double value) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

std::string Number::str() const {
  if (!isDefined())
    return "undefined";
  if (!isExact())
    return inDecimals(toDouble());
  // So many digits can be read again.
  constexpr size_t MaxDigits = 18;
  std::string text = std::to_string(std::abs(numerator) / denominator);
  Wide rest = std::abs(numerator) % denominator;
  for (bool isFirst = true; rest != 0 && StringRef(text).ltrim("0.").size() <= MaxDigits + 1;
       rest = rest * 10 % denominator)
    text += (std::exchange(isFirst, false) ? "." : "") +
            std::to_string(static_cast<int>(rest * 10 / denominator));
  if (rest != 0 || !parse(text).value_or(Number()).isExact())
    return "(/ " + std::to_string(numerator) + " " + std::to_string(denominator) + ")";
  return (numerator < 0 ? "-" : "") + text;
}

} // namespace hddl
