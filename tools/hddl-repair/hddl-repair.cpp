// Prints a repair of a disturbed plan, or proves that there is none.
#include "Explain/Changes.h"
#include "Explain/Failure.h"
#include "Explain/Repairs.h"
#include "IR/Printer.h"
#include "Repair/External/SimulatorProcess.h"
#include "Toolkit/Repair.h"
#include "common/FlagValues.h"

using namespace hddl;

namespace {

class RepairCommand {
public:
  explicit RepairCommand(Tool &tool) : tool(tool) {}

  Exit run() {
    if (!checkFlags())
      return Exit::BadInput;
    std::optional<Inputs> inputs =
        tool.read({.plan = Wanted::Required, .execution = Wanted::Required});
    if (!inputs)
      return Exit::BadInput;
    if (Exit status = tool.requireTree(*inputs); status != Exit::Done)
      return status;
    Situation situation = inputs->situation();
    auto keepBest = [&](const RepairResult &best) {
      recordStats(best);
      tool.setBestSoFar([&](raw_ostream &os) { print(os, situation, best.plan); });
    };
    SearchSettings settings = tool.searchSettings();
    Simulator started;
    if (!simulator.empty())
      if (llvm::Error error =
              startSimulator(simulator, simulatorTimeout, *settings.limits).moveInto(started)) {
        tool.diags.error(llvm::toString(std::move(error)));
        return Exit::BadInput;
      }
    std::optional<RepairResult> result = makeRepair(situation,
                                                    {strategies,
                                                     settings,
                                                     *&kept,
                                                     minimizes,
                                                     {planner, plannerFormat},
                                                     std::move(started),
                                                     keepBest},
                                                    tool.diags);
    return result ? report(situation, *result) : Exit::BadInput;
  }

private:
  void readObjective() {
    // As for any switch, "true" and "false" can be spelled out.
    auto isAnyOf = [&](ArrayRef<StringRef> names) { return llvm::is_contained(names, objective); };
    if (objective.getNumOccurrences() == 0 || isAnyOf({"false", "False", "FALSE", "0"}))
      return;
    minimizes = objective == "cost" ? Minimize::Cost : Minimize::Distance;
    if (!isAnyOf({"", "distance", "cost", "true", "True", "TRUE", "1"}))
      tool.diags.error("--minimize takes 'distance' or 'cost', not '" + objective + "'");
  }

  bool checkFlags() {
    readObjective();
    // As with every other flag, only the last occurrence counts.
    for (auto [index, strategy] : llvm::enumerate(listed))
      if (listed.getPosition(index) == listed.getPosition(listed.size() - 1) &&
          !llvm::is_contained(strategies, strategy))
        strategies.push_back(strategy);
    if (strategies.empty())
      strategies = {simulator.empty() ? Strategy::Auto : Strategy::IPyHopper};
    if (!simulator.empty() && ArrayRef(strategies) != ArrayRef(Strategy::IPyHopper))
      tool.diags.error("--simulator works only with --strategy=ipyhopper");
    if (planner.getNumOccurrences() != 0 && StringRef(planner).trim().empty())
      tool.diags.error(
          "--planner needs a command, as in --planner='my-planner {domain} {problem}'");
    if (int(!planner.empty()) + int(!simulator.empty()) + int(minimizes != Minimize::Nothing) > 1)
      tool.diags.error("only one of --planner, --simulator and --minimize can be given");
    if (!(simulatorTimeout > 0))
      tool.diags.error("--simulator-timeout must be more than 0 seconds");
    return tool.diags.errorCount() == 0;
  }

  Exit report(const Situation &situation, const RepairResult &result) {
    Exit status =
        tool.conclude(result.verdict, result.plan.actions.size(),
                      "no repair exists for strategy '" + nameOf(strategies) + "'" +
                          (result.isBlockedByCommitments
                               ? " that keeps the commitments of --keep; without them there is one"
                           : explains ? ""
                                      : "; --explain tells why"));
    bool isUnproved = status == Exit::Done && !isProvedLeast(result, minimizes);
    if (isUnproved && minimizes == Minimize::Cost)
      tool.diags.note({}, tool.describeLimit() + "; this is the cheapest so far, unproved");
    if (isUnproved && minimizes == Minimize::Distance)
      tool.diags.note({}, tool.describeLimit() + "; the distance " + Twine(result.distance) +
                              " is the best so far, unproved: the lower bound is " +
                              Twine(result.lowerBound));
    if (status == Exit::Done && result.strategy != strategies.front())
      tool.diags.note({}, "'" + nameOf(strategies.front()) + "' found no repair; this one is by '" +
                              nameOf(result.strategy) + "'");
    recordStats(result);
    if (explains)
      explainRepair(tool.log(), situation, strategies, tool.searchSettings(), result);
    if (status != Exit::Done)
      return status;
    if (result.kind == RepairKind::Runnable)
      warnOfBrokenMethod(situation.withPlan(result.plan));
    tool.print([&](raw_ostream &os) { print(os, situation, result.plan); });
    return status;
  }

  void warnOfBrokenMethod(const Situation &repaired) {
    if (const std::optional<Step> &step = repaired.assessment().firstFailure) {
      Fault broken = explainStep(repaired, *step).asFault();
      tool.diags.warning(broken.range, "the repair breaks a method precondition, so it may miss "
                                       "a goal that the methods state: " +
                                           broken.message);
    }
  }

  void recordStats(const RepairResult &result) {
    bool isSolved = result.verdict == Verdict::Solved;
    tool.stats["problem_class"] = result.assessment.problemClass;
    tool.stats["actions"] = result.plan.actions.size();
    tool.stats["kind"] = isSolved ? llvm::json::Value(nameOf(result.kind)) : nullptr;
    tool.stats["distance"] = isSolved ? llvm::json::Value(result.distance) : nullptr;
    if (strategies.size() > 1)
      tool.stats["strategy"] = isSolved ? llvm::json::Value(nameOf(result.strategy)) : nullptr;
    if (minimizes != Minimize::Nothing)
      tool.stats["optimal"] = isProvedLeast(result, minimizes);
    if (minimizes == Minimize::Distance)
      tool.stats["lower_bound"] = result.lowerBound;
    if (minimizes == Minimize::Cost)
      tool.stats["cost"] = result.cost;
  }

  void print(raw_ostream &os, const Situation &situation, const Plan &repair) const {
    if (printsDiff)
      printDiff(os, situation.model, situation.plan, repair, situation.execution);
    else
      printPlan(os, situation.model, repair);
  }

  Tool &tool;
  SmallVector<Strategy, 2> strategies;
  cl::list<Strategy> listed{"strategy", cl::desc("How to repair; a list is tried in turn"),
                            strategyValues(), cl::CommaSeparated};
  cl::opt<bool> explains{"explain",
                         cl::desc("Tell on standard error what broke and what is done about it")};
  cl::opt<bool> printsDiff{"diff", cl::desc("Print the dropped and added actions, not the plan")};
  cl::opt<std::string> objective{
      "minimize", cl::desc("Find the least distance (default) or cost, and prove it"),
      cl::value_desc("distance|cost"), cl::ValueOptional};
  Minimize minimizes = Minimize::Nothing;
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

} // namespace

int main(int argc, char **argv) {
  Tool tool({"hddl-repair", "Repairs a plan whose execution has been disturbed.",
             "DOMAIN PROBLEM PLAN EXECUTION",
             "hddl-repair domain.hddl problem.hddl trip.plan cancelled.exec --explain"});
  RepairCommand command(tool);
  return tool.run(argc, argv, [&] { return command.run(); });
}
