// Owns the input texts and reports errors and warnings that point into them.
#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/SourceMgr.h"

#include <functional>
#include <string>

namespace hddl {

/// The source range of a piece of input text.
inline SMRange rangeOf(StringRef text) {
  return {SMLoc::getFromPointer(text.begin()), SMLoc::getFromPointer(text.end())};
}

/// "1 action", "2 actions".
std::string counted(size_t count, StringRef noun);

/// "; did you mean 'x'?" for the candidate closest to `name`, or nothing if none is close.
std::string didYouMean(StringRef name, ArrayRef<StringRef> candidates);

/// Something wrong, for the caller to report as an error or as a verdict.
struct Fault {
  SMRange range;
  std::string message;
};

class Diagnostics {
public:
  enum class Format { Text, Json };

  explicit Diagnostics(raw_ostream &os, StringRef tool = "") : os(os), tool(tool) {}

  void setFormat(Format value) { format = value; }
  void setWarningsAreErrors(bool value) { warningsAreErrors = value; }

  /// It is given each message as well.
  void setListener(std::function<void(const llvm::SMDiagnostic &)> call) {
    listener = std::move(call);
  }

  /// Keeps `buffer` alive for as long as locations may point into it.
  StringRef addSource(std::unique_ptr<llvm::MemoryBuffer> buffer);

  /// Lets messages point into the texts of `owner`, which must outlive this.
  void borrowSources(const Diagnostics &owner);

  void error(SMRange range, const Twine &message);
  void error(const Twine &message) { error(SMRange(), message); }
  void error(const Fault &fault) { error(fault.range, fault.message); }
  void warning(SMRange range, const Twine &message);
  /// A warning that never counts as an error. It is for input that a released version took without
  /// a word, and that must go on working.
  void advise(SMRange range, const Twine &message);
  /// Adds to the error or warning before it.
  void note(SMRange range, const Twine &message);

  unsigned errorCount() const { return errors; }
  /// Whether further errors go unprinted, so that a reader may as well stop.
  bool isSaturated() const { return errors > MaxShown; }

private:
  static constexpr unsigned MaxShown = 30;

  void print(llvm::SourceMgr::DiagKind kind, SMRange range, const Twine &message);

  llvm::SourceMgr sources;
  raw_ostream &os;
  std::string tool;
  std::function<void(const llvm::SMDiagnostic &)> listener;
  Format format = Format::Text;
  bool warningsAreErrors = false;
  bool lastWasShown = true;
  unsigned errors = 0;
};

} // namespace hddl
