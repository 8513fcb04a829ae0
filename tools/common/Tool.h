// What every command shares: common flags, limits, statistics, outputs and the exit status.
#pragma once

#include "Toolkit/Verify.h"
#include "common/Output.h"
#include "common/Watchdog.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/JSON.h"

namespace hddl {

namespace cl = llvm::cl;

enum class Exit { Done = 0, No = 1, BadInput = 2, Limit = 3 };

/// Construct this first, then the command's own `cl::opt`s, then call `run`.
class Tool {
public:
  struct Description {
    StringRef name;
    StringRef overview;
    StringRef inputs;  ///< As in "DOMAIN PROBLEM".
    StringRef example; ///< A command line.
    /// False if --time-limit and --memory-limit are for the programs that this one runs.
    bool limitsItself = true;
  };
  explicit Tool(Description description);
  ~Tool();

  /// Flags whose values are further files, which must not be confused with each other.
  void readsFrom(const cl::opt<std::string> &flag) { inputFlags.push_back(&flag); }
  void writesTo(const cl::opt<std::string> &flag) { outputFlags.push_back(&flag); }

  /// Parses the command line, runs `body` under the limits, and writes what it has put out.
  int run(int argc, char **argv, function_ref<Exit()> body);

  ArrayRef<std::string> inputPaths() const;
  StringRef outputPath() const;
  /// Returns nothing after an error. What follows counts as search time.
  std::optional<Inputs> read(Wanted wanted);
  /// Reports a failed check as bad input. `Done` to go on.
  Exit require(const Check &check);
  /// Reports a plan that does not fit its problem, and gives a flat plan a tree. `Done` to go on.
  Exit requireTree(Inputs &inputs);

  SearchSettings searchSettings();
  /// The values of the flags; 0 for none.
  double timeLimit() const;
  unsigned memoryLimit() const;
  /// Stops the search clock, fills in the statistics, and reports a verdict other than `Solved`.
  Exit conclude(Verdict verdict, size_t actions, const Twine &whyUnsolvable);

  /// "the time limit of 5 s was reached", and the like.
  std::string describeLimit() const;

  /// Adds to the result, which goes to `-o`.
  void print(function_ref<void(raw_ostream &)> printer) { outputs.add(outputPath(), printer); }
  /// What to put out, with `stats` as they are now, should the watchdog have to end the tool.
  void setBestSoFar(function_ref<void(raw_ostream &)> printer);
  /// Standard error, for text that is no diagnostic.
  raw_ostream &log();

  /// Lets `conclude` tell why a search that has ended proves nothing.
  bool isLinearized = false;
  Diagnostics diags;
  Limits limits;
  Outputs outputs;
  llvm::json::Object stats;

private:
  struct Flags;

  bool checkFlags();
  void addStats(Outputs &to, llvm::json::Object values) const;
  Exit finish(Exit status);
  int giveUp();

  Description description;
  std::unique_ptr<Flags> flags;
  std::vector<const cl::opt<std::string> *> inputFlags;
  std::vector<const cl::opt<std::string> *> outputFlags;
  std::optional<Watchdog> watchdog;
  std::atomic<double> startedAt = 0;
  std::atomic<double> readAt = 0;
  Outputs bestSoFar;
  llvm::json::Object bestStats; ///< What `stats` held when `bestSoFar` was set.
};

} // namespace hddl
