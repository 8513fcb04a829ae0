// Prints a plan, or proves that there is none.
#include "Explain/Unsolvable.h"
#include "IR/Printer.h"
#include "Toolkit/Plan.h"
#include "common/Tool.h"

using namespace hddl;

int main(int argc, char **argv) {
  Tool tool({"hddl-plan", "Solves an HDDL problem, or proves it unsolvable.", "DOMAIN PROBLEM",
             "hddl-plan domain.hddl problem.hddl -o trip.plan"});
  cl::opt<bool> optimal(
      "optimal",
      cl::desc("Find the best plan by the metric or by action costs, else the shortest"));
  cl::opt<bool> first("first",
                      cl::desc("Print the first plan that is found, without shortening it"));
  cl::opt<bool> explains("explain", cl::desc("Tell on standard error why there is no plan"));
  cl::opt<std::string> only("search", cl::desc("Run only one of the searches that take turns"),
                            cl::value_desc("NAME"));
  return tool.run(argc, argv, [&] {
    if (!only.empty() && !llvm::is_contained(searchNames(), only)) {
      tool.diags.error("unknown search '" + only + "'; there are " +
                       llvm::join(searchNames(), ", "));
      return Exit::BadInput;
    }
    if (first && optimal) {
      tool.diags.error("only one of --first and --optimal can be given");
      return Exit::BadInput;
    }
    std::optional<Inputs> inputs = tool.read({});
    if (!inputs)
      return Exit::BadInput;
    const Model &model = inputs->model;
    SearchSettings settings = tool.searchSettings();
    settings.only = only;
    auto keepBest = [&](const OptimalResult &best) {
      tool.stats["optimal"] = false;
      tool.stats["cost"] = best.cost;
      tool.stats["actions"] = best.plan.actions.size();
      tool.setBestSoFar([&](raw_ostream &os) { printPlan(os, model, best.plan); });
    };
    OptimalResult result = makePlan(model, {settings, optimal, first, keepBest});
    Exit status = tool.conclude(result.verdict, result.plan.actions.size(),
                                "no decomposition of the initial task network is a solution" +
                                    Twine(explains ? "" : "; --explain tells why"));
    if (explains && status == Exit::No)
      explainUnsolvable(tool.log(), model, settings);
    tool.stats["search"] = result.search;
    if (optimal)
      tool.stats["optimal"] = result.isOptimal;
    if (optimal && status == Exit::Done && !result.isOptimal)
      tool.diags.note({}, tool.describeLimit() + "; this is the best so far, unproved");
    if (status == Exit::Done)
      tool.print([&](raw_ostream &os) { printPlan(os, model, result.plan); });
    else if (status == Exit::No && tool.outputPath() == "-")
      tool.print([](raw_ostream &os) { os << UnsolvableMarker << '\n'; });
    return status;
  });
}
