// Overrides a value by its name.
#include "Support/Tuning.h"

#include "llvm/ADT/StringExtras.h"

namespace hddl::tuning {

/// Many of the counts are divisors, so none may be 0.
template <typename Count> static bool parse(StringRef text, Count &value) {
  Count parsed = 0;
  if (!llvm::to_integer(text, parsed, 10) || parsed == 0)
    return false;
  value = parsed;
  return true;
}

static bool parse(StringRef text, double &value) { return llvm::to_float(text, value); }

bool set(StringRef assignment) {
  auto [name, text] = assignment.split('=');
  bool isSet = false;
#define TUNE(Type, Name, Value) isSet |= name == #Name && parse(text, Name);
#include "Support/Tuning.def"
#undef TUNE
  return isSet;
}

} // namespace hddl::tuning
