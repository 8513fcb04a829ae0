// What the fuzz targets share.
#pragma once

#include "IR/Printer.h"
#include "Support/TextInput.h"
#include "Toolkit/Load.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl::fuzz {

/// Diagnostics are rendered, so that their code is fuzzed too, and then thrown away.
struct QuietReader {
  llvm::raw_null_ostream nowhere;
  Diagnostics diags{nowhere};

  std::optional<StringRef> decode(StringRef bytes) {
    return decodeText(copyToBuffer(bytes, "input"), diags);
  }

  std::optional<Documents> split(StringRef bytes) {
    Documents documents;
    std::optional<StringRef> text = decode(bytes);
    return text && splitDocuments(*text, documents, diags) ? std::optional(std::move(documents))
                                                           : std::nullopt;
  }
};

inline StringRef bytesOf(const uint8_t *data, size_t size) {
  return {reinterpret_cast<const char *>(data), size};
}

inline std::string printed(function_ref<void(raw_ostream &)> print) {
  std::string text;
  llvm::raw_string_ostream os(text);
  print(os);
  return text;
}

inline void require(bool condition, const Twine &what) {
  if (!condition)
    llvm::report_fatal_error(what);
}

/// The travel example, with its plan and execution.
inline const Inputs &travel() {
  static QuietReader reading;
  static const Inputs inputs =
      readInputs({EXAMPLES "/travel/domain.hddl", EXAMPLES "/travel/problem.hddl",
                  EXAMPLES "/travel/original.plan", EXAMPLES "/travel/cancelled.exec"},
                 {.plan = Wanted::Required, .execution = Wanted::Required}, reading.diags)
          .value();
  return inputs;
}

} // namespace hddl::fuzz
