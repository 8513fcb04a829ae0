// What the installed classes hide: texts, their messages, and the model.
#pragma once

#include "hddl/hddl.h"

#include "Toolkit/Load.h"
#include "Toolkit/Verify.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

/// Owns texts for as long as the IR points into them, and turns errors into exceptions.
struct Sources {
  Sources();
  Sources(const Sources &) = delete;
  Sources &operator=(const Sources &) = delete;

  void check() const;
  Documents split(const std::string &text, StringRef name);

  std::string messages;
  std::vector<Diagnostic> all;
  llvm::raw_string_ostream stream{messages};
  Diagnostics diags{stream};
};

/// A search takes an overflow as a limit. Anywhere else, the input is to blame.
template <typename Call> auto refusingOverflow(const Call &call) {
  try {
    return call();
  } catch (const Overflow &overflow) {
    throw InputError(overflow.what());
  }
}

inline std::string printToString(function_ref<void(raw_ostream &)> print) {
  std::string text;
  llvm::raw_string_ostream os(text);
  refusingOverflow([&] { print(os); });
  return text;
}

SearchSettings settingsFor(const Options &options, Limits &limits);

/// Reads the one plan that a text must hold.
PlanReading readPlanText(Sources &sources, const std::string &text, const Model &model);

struct [[gnu::visibility("hidden")]] Problem::Data {
  Sources sources;
  Model model;
};

} // namespace hddl
