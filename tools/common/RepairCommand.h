// The flags and the course of `hddl-repair`.
#pragma once

#include "Repair/External/ExternalPlanner.h"
#include "common/Tool.h"

namespace hddl {

/// The values of a flag that names strategies.
cl::ValuesClass strategyValues();

class RepairCommand {
public:
  explicit RepairCommand(Tool &tool) : tool(tool) {}

  Exit run();

private:
  bool checkFlags();
  /// Returns nothing after an error.
  std::optional<RepairResult> search(const Inputs &inputs);
  void recordStats(const RepairResult &result);
  void print(raw_ostream &os, const Inputs &inputs, const Plan &repair) const;

  Tool &tool;
  cl::opt<Strategy> strategy{"strategy", cl::desc("How to repair"), strategyValues(),
                             cl::init(Strategy::Auto)};
  cl::opt<bool> explains{"explain",
                         cl::desc("Tell on standard error what broke and what is done about it")};
  cl::opt<bool> printsDiff{"diff", cl::desc("Print the dropped and added actions, not the plan")};
  cl::opt<bool> minimizes{"minimize", cl::desc("Find the smallest distance, and prove it")};
  cl::list<unsigned> kept{"keep", cl::desc("Unexecuted actions that must stay in the repair"),
                          cl::value_desc("ID,..."), cl::CommaSeparated};
  cl::opt<std::string> planner{
      "planner",
      cl::desc("Let this shell command solve the repair problem in {domain} and {problem}"),
      cl::value_desc("CMD")};
  cl::opt<ExternalPlanner::Format> plannerFormat{
      "planner-format", cl::desc("What to hand to that planner"),
      cl::values(
          clEnumValN(ExternalPlanner::Format::Portable, "portable",
                     "HDDL after --portable (default)"),
          clEnumValN(ExternalPlanner::Format::Plain, "plain", "HDDL, not lowered"),
          clEnumValN(ExternalPlanner::Format::Panda, "panda", "As --emit=panda, in {problem}"))};
  cl::opt<std::string> simulator{"simulator",
                                 cl::desc("Let this program predict failures (for ipyhopper)"),
                                 cl::value_desc("CMD")};
  cl::opt<double> simulatorTimeout{"simulator-timeout",
                                   cl::desc("How long to wait for each answer (default 10)"),
                                   cl::value_desc("SECONDS"), cl::init(10)};
};

} // namespace hddl
