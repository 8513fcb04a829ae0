// Prints a plan, or proves that there is none.
#include "Driver/Tool.h"
#include "IR/Printer.h"

using namespace hddl;

int main(int argc, char **argv) {
  Tool tool({"hddl-plan", "Solves a totally ordered HDDL problem, or proves it unsolvable.",
             "DOMAIN PROBLEM", "hddl-plan domain.hddl problem.hddl -o trip.plan"});
  return tool.run(argc, argv, [&] {
    std::optional<Inputs> inputs = tool.read({});
    if (!inputs || !requireTotalOrder(inputs->model, "planning", tool.diags))
      return Exit::BadInput;
    const Model &model = inputs->model;
    PlanningResult result = findPlan(PlanningTask(model), tool.searchSettings());
    Exit status = tool.conclude(result.verdict, result.plan.actions.size(),
                                "no decomposition of the initial task network is a solution");
    result.plan.labelRest(1);
    if (status == Exit::Done)
      tool.print([&](raw_ostream &os) { printPlan(os, model, result.plan); });
    else if (status == Exit::No && tool.outputPath() == "-")
      tool.print([](raw_ostream &os) { os << UnsolvableMarker << '\n'; });
    return status;
  });
}
