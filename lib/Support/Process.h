// Child processes that never outlive the tool.
#pragma once

#include "Support/LLVM.h"
#include "Support/Limits.h"

#include "llvm/Support/Error.h"

#include <memory>
#include <optional>
#include <sys/types.h>

namespace hddl {

/// A shell command in a process group of its own, with pipes to its standard input and output. The
/// whole group is killed on destruction, and also if this process dies first. (llvm::sys::Execute*
/// offers neither pipes nor groups.)
class Process {
public:
  /// With `mergesErrors`, standard error goes to the output pipe too.
  static llvm::Expected<std::unique_ptr<Process>> start(StringRef command,
                                                        bool mergesErrors = false);
  Process(const Process &) = delete;
  Process &operator=(const Process &) = delete;
  ~Process();

  /// Queues text for the standard input.
  void send(StringRef text) { input += text; }
  /// Closes it once all that is queued has been written.
  void closeInput() { hasSentAll = true; }

  /// Moves data for a few milliseconds at most. False once the command has ended and its output
  /// has been read.
  bool pump();
  /// What has been read and not yet removed by the caller.
  std::string output;

  /// Runs from just before the command started.
  Stopwatch watch;

  /// After the end: the exit status, or 128 plus the number of the signal.
  int status() const { return exitStatus.value_or(-1); }
  /// After the end: the most resident memory of the command or any process that it waited for.
  double peakMegabytes() const { return peak; }
  /// After the end: "exited with status 3" or "was killed by signal 9".
  std::string describeEnd() const;

private:
  Process() = default;
  bool readSome();

  pid_t child = -1;
  pid_t guard = -1;
  int toChild = -1;
  int fromChild = -1;
  int lifeline = -1;
  int spareReader = -1; ///< Keeps a write to a dead child from raising SIGPIPE.
  std::string input;
  size_t sent = 0;
  std::optional<int> exitStatus;
  bool wasSignalled = false;
  bool hasSentAll = false;
  double peak = 0;
};

/// Pipes `input` through a program, such as `dot -Tsvg`. If it is not installed, the error names
/// the Debian `package` that has it.
llvm::Expected<std::string> runFilter(StringRef command, StringRef package, StringRef input);

/// Replaces each `{name}` in a shell command by its value, quoted to suit the place where it
/// stands.
std::string substituteQuoted(StringRef command, ArrayRef<std::pair<StringRef, std::string>> values);

/// For files in a temporary directory, which need no protection against being half written.
llvm::Error writeFile(StringRef path, function_ref<void(raw_ostream &)> print);

/// A fresh directory that is removed, with its contents, on destruction.
class TemporaryDirectory {
public:
  static llvm::Expected<std::unique_ptr<TemporaryDirectory>> create();
  TemporaryDirectory(const TemporaryDirectory &) = delete;
  TemporaryDirectory &operator=(const TemporaryDirectory &) = delete;
  ~TemporaryDirectory();

  std::string file(StringRef name) const { return (path + "/" + name).str(); }
  StringRef name() const { return path; }

private:
  explicit TemporaryDirectory(std::string path) : path(std::move(path)) {}

  std::string path;
};

} // namespace hddl
