// Child processes that never outlive the tool.
#pragma once

#include "Support/LLVM.h"
#include "Support/Limits.h"
#include "Support/Supervisor.h"

#include "llvm/Support/Error.h"

#include <memory>
#include <optional>
#include <sys/types.h>

namespace hddl {

/// A shell command with pipes to its standard input and output. All that it has started is killed
/// when it ends, on destruction, and also if this process dies first. (llvm::sys::Execute* offers
/// none of that.)
class Process {
public:
  static llvm::Expected<std::unique_ptr<Process>> start(StringRef command);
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

  /// How long the command has run.
  double seconds() const { return report ? report->seconds : watch.seconds(); }
  /// After the end: the exit status, or 128 plus the number of the signal. Before, -1.
  int status() const;
  /// After the end: the most resident memory of the command or any process that it waited for.
  double peakMegabytes() const { return report ? report->peakMegabytes : 0; }
  /// After the end: "exited with status 3" or "was killed by signal 9".
  std::string describeEnd() const;

private:
  Process() = default;
  bool readSome();

  pid_t supervisor = -1;
  int toChild = -1;
  int fromChild = -1;
  int lifeline = -1;
  int fromSupervisor = -1;
  int spareReader = -1; ///< Keeps a write to a dead child from raising SIGPIPE.
  std::string input;
  size_t sent = 0;
  bool hasSentAll = false;
  Stopwatch watch;
  std::optional<CommandReport> report;
};

/// Pipes `input` through a program, such as `dot -Tsvg`. If it is not installed, the error names
/// the Debian `package` that has it.
llvm::Expected<std::string> runFilter(StringRef command, StringRef package, StringRef input);

} // namespace hddl
