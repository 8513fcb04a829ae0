// Prints randomly disturbed executions of a plan.
#include "Bench/Disturber.h"
#include "IR/Printer.h"
#include "common/Tool.h"

using namespace hddl;

int main(int argc, char **argv) {
  Tool tool(
      {"hddl-disturb",
       "Prints an execution of a plan in which a random deviation strikes.\n"
       "Without DEVIATIONS, somebody else runs one of the domain's own actions.",
       "DOMAIN PROBLEM PLAN [DEVIATIONS] [EXECUTION]",
       "hddl-disturb domain.hddl problem.hddl round.plan deviations.hddl --seed=7 --breaking"});
  cl::opt<unsigned> count("count", cl::desc("Print N executions, for this seed and the next ones"),
                          cl::value_desc("N"), cl::init(1));
  cl::opt<unsigned> strikes("disturbances", cl::desc("Add N disturbances to each execution"),
                            cl::value_desc("N"), cl::init(1));
  cl::opt<bool> breaking("breaking", cl::desc("Make the rest of the plan fail (class 3 or 4)"));
  cl::opt<bool> fails("fail", cl::desc("Let actions of the plan fail, in place of deviations"));
  return tool.run(argc, argv, [&] {
    if (count == 0 || strikes == 0)
      tool.diags.error("--count and --disturbances must be at least 1");
    std::optional<Inputs> inputs = tool.read({.plan = Wanted::Required,
                                              .execution = Wanted::Optional,
                                              .deviations = fails ? Wanted::No : Wanted::Optional});
    if (!inputs || tool.diags.errorCount() != 0)
      return Exit::BadInput;
    if (Exit status = breaking ? tool.requireTree(*inputs) : Exit::Done; status != Exit::Done)
      return status;
    if (!inputs->execution)
      inputs->execution.emplace();
    if (!assessInputs(*inputs, tool.diags))
      return Exit::BadInput;

    std::vector<Execution> executions;
    for (uint64_t seed = tool.searchSettings().seed; executions.size() < count; ++seed) {
      Random random(seed);
      std::optional<Execution> execution = inputs->execution;
      for (unsigned left = strikes; left > 0 && execution; --left)
        execution = fails ? failAtRandom(inputs->model, *inputs->plan, *execution,
                                         breaking && left == 1, random)
                          : disturbAtRandom(inputs->model, *inputs->plan, inputs->deviations,
                                            *execution, breaking && left == 1, random);
      if (!execution) {
        tool.diags.note({}, fails      ? (breaking ? "no failure of an action breaks this plan"
                                                   : "this plan has no action left to fail")
                            : breaking ? "no deviation makes this plan fail"
                                       : "no deviation applies anywhere in this plan");
        return Exit::No;
      }
      executions.push_back(std::move(*execution));
      executions.back().name = "seed" + std::to_string(seed);
    }
    tool.print([&](raw_ostream &os) {
      for (const Execution &execution : executions)
        printExecution(os, inputs->model, execution);
    });
    return tool.conclude(Verdict::Solved, inputs->plan->actions.size(), "");
  });
}
