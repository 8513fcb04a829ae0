// The flags and the course of `hddl-bench`.
#pragma once

#include "Bench/Journal.h"
#include "Bench/Suite.h"
#include "Support/Process.h"
#include "common/RepairCommand.h"

namespace hddl {

class BenchCommand {
public:
  explicit BenchCommand(Tool &tool) : tool(tool) {}

  Exit run();

private:
  /// One case, for all contestants that lack a row for it.
  struct Job {
    SuiteProblem *problem;
    std::string name;
    const SuiteProblem::StoredCase *stored;
  };

  Exit merge();
  bool chooseContestants();
  std::string ownCommand(StringRef name, StringRef arguments) const;
  RunLimits runLimits() const;
  std::optional<std::vector<Job>> listJobs(std::deque<SuiteProblem> &suite);
  llvm::Error ensurePlan(SuiteProblem &problem, size_t number);
  llvm::Error runJob(const Job &job, unsigned slot);
  llvm::Error runAll(ArrayRef<Job> all);
  void showProgress(size_t finished, size_t total);
  Exit report(ArrayRef<Result> results);

  Tool &tool;
  cl::list<Strategy> strategies{"strategy",
                                cl::desc("The strategies to run (default: all but replan)"),
                                strategyValues(), cl::CommaSeparated};
  cl::opt<bool> minimizes{"minimize", cl::desc("Also run the default strategy with --minimize")};
  cl::list<std::string> peers{"peer", cl::desc("Also run this shell command on each case"),
                              cl::value_desc("NAME=CMD")};
  cl::opt<unsigned> batches{"batches",
                            cl::desc("Random disturbances for each problem (default 50)"),
                            cl::value_desc("N"), cl::init(50)};
  cl::opt<bool> breaking{"breaking", cl::desc("Use only disturbances that make the plan fail")};
  cl::opt<bool> usesStoredCases{"cases", cl::desc("Run the stored cases, not random ones")};
  cl::opt<std::string> filter{"filter", cl::desc("Run only where DOMAIN/PROBLEM/CASE matches"),
                              cl::value_desc("REGEX")};
  cl::opt<unsigned> jobs{"jobs", cl::desc("Run this many cases at once (default 1)"),
                         cl::value_desc("N"), cl::init(1)};
  cl::opt<std::string> shard{"shard", cl::desc("Run only part I of N"), cl::value_desc("I/N"),
                             cl::init("1/1")};
  cl::opt<bool> merges{"merge", cl::desc("Run nothing: the inputs are result files to combine")};
  cl::opt<std::string> reportFolder{
      "report", cl::desc("Write report.html and report.md to this folder"), cl::value_desc("DIR")};

  std::vector<Contestant> contestants;
  std::unique_ptr<TemporaryDirectory> scratch;
  Journal journal;
  Stopwatch watch;
  double progressShownAt = 0;
};

} // namespace hddl
