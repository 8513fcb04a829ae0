// Picks the search that the flags ask for, and reports its result.
#include "common/RepairCommand.h"

#include "IR/Printer.h"
#include "Repair/Commitments.h"
#include "Repair/External/Simulator.h"
#include "Repair/Minimal/Minimizer.h"
#include "Toolkit/Explain.h"

namespace hddl {

cl::ValuesClass strategyValues() {
  auto value = [](Strategy strategy, StringRef summary) {
    return cl::OptionEnumValue{nameOf(strategy), int(strategy), summary};
  };
  return cl::values(value(Strategy::Auto, "Kind 2 or 3, with a small distance (default)"),
                    value(Strategy::Rewrite, "Kind 2: a whole solution, nothing abandoned"),
                    value(Strategy::ShopFixer, "Kind 3: resume or restart tasks, by causal links"),
                    value(Strategy::IPyHopper, "Kind 4: only make the actions run, by simulation"),
                    value(Strategy::Replan, "Plan again from the current state"));
}

bool RepairCommand::checkFlags() {
  if (!simulator.empty() && strategy.getNumOccurrences() == 0)
    strategy = Strategy::IPyHopper;
  if (!simulator.empty() && strategy != Strategy::IPyHopper)
    tool.diags.error("--simulator works only with --strategy=ipyhopper");
  if (planner.getNumOccurrences() != 0 && StringRef(planner).trim().empty())
    tool.diags.error("--planner needs a command, as in --planner='my-planner {domain} {problem}'");
  if (int(!planner.empty()) + int(!simulator.empty()) + int(minimizes) > 1)
    tool.diags.error("only one of --planner, --simulator and --minimize can be given");
  if (!(simulatorTimeout > 0))
    tool.diags.error("--simulator-timeout must be more than 0 seconds");
  return tool.diags.errorCount() == 0;
}

std::optional<RepairResult> RepairCommand::search(const Inputs &inputs) {
  const Model &model = inputs.model;
  const Plan &plan = *inputs.plan;
  const Execution &execution = *inputs.execution;
  RepairOptions options{strategy,
                        tool.searchSettings(),
                        {},
                        findCommitments(plan, execution.executed, *&kept, tool.diags)};
  if (tool.diags.errorCount() != 0)
    return std::nullopt;
  if (minimizes)
    return minimizeRepair(model, plan, execution, options, [&](const RepairResult &best) {
      recordStats(best);
      tool.setBestSoFar([&](raw_ostream &os) { print(os, inputs, best.plan); });
    });
  if (!planner.empty())
    return repairWithPlanner(model, plan, execution, options, {planner, plannerFormat}, tool.diags);
  if (simulator.empty())
    return repairPlan(model, plan, execution, options);
  auto simulated =
      repairWithSimulator(model, plan, execution, options, simulator, simulatorTimeout);
  if (simulated)
    return std::move(*simulated);
  tool.diags.error(llvm::toString(simulated.takeError()));
  return std::nullopt;
}

void RepairCommand::recordStats(const RepairResult &result) {
  bool isSolved = result.verdict == Verdict::Solved;
  tool.stats["problem_class"] = result.assessment.problemClass;
  tool.stats["actions"] = result.plan.actions.size();
  tool.stats["kind"] = isSolved ? llvm::json::Value(nameOf(result.kind)) : nullptr;
  tool.stats["distance"] = isSolved ? llvm::json::Value(result.distance) : nullptr;
  if (minimizes) {
    tool.stats["optimal"] = isSolved && result.isOptimal();
    tool.stats["lower_bound"] = result.lowerBound;
  }
}

void RepairCommand::print(raw_ostream &os, const Inputs &inputs, const Plan &repair) const {
  if (printsDiff)
    printDiff(os, inputs.model, *inputs.plan, repair, inputs.execution->executed);
  else
    printPlan(os, inputs.model, repair);
}

Exit RepairCommand::run() {
  if (!checkFlags())
    return Exit::BadInput;
  std::optional<Inputs> inputs =
      tool.read({.plan = Wanted::Required, .execution = Wanted::Required});
  if (!inputs || !requireTotalOrder(inputs->model, "repair", tool.diags))
    return Exit::BadInput;
  if (Exit status = tool.requireTree(*inputs); status != Exit::Done)
    return status;

  std::optional<RepairResult> result = search(*inputs);
  if (result && result->assessment.misfit)
    tool.diags.error(*result->assessment.misfit);
  if (!result || tool.diags.errorCount() != 0)
    return Exit::BadInput;

  Exit status =
      tool.conclude(result->verdict, result->plan.actions.size(),
                    "no repair exists for strategy '" + nameOf(strategy) + "'" +
                        (result->isBlockedByCommitments
                             ? " that keeps the commitments of --keep; without them there is one"
                         : explains ? ""
                                    : "; --explain tells why"));
  if (status == Exit::Done && minimizes && !result->isOptimal())
    tool.diags.note({}, tool.describeLimit() + "; the distance " + Twine(result->distance) +
                            " is the best so far, unproved: the lower bound is " +
                            Twine(result->lowerBound));
  recordStats(*result);
  if (explains)
    explainRepair(tool.log(), inputs->model, *inputs->plan, *inputs->execution, strategy, *result);
  if (status != Exit::Done)
    return status;
  if (result->kind == RepairKind::Runnable)
    if (auto broken = findBrokenMethod(inputs->model, result->plan, *inputs->execution))
      tool.diags.warning(broken->range, "the repair breaks a method precondition, so it may miss "
                                        "a goal that the methods state: " +
                                            broken->message);
  tool.print([&](raw_ostream &os) { print(os, *inputs, result->plan); });
  return status;
}

} // namespace hddl
