// Picks the search that the request asks for.
#include "Toolkit/Repair.h"

#include "Repair/Commitments.h"
#include "Repair/External/Simulator.h"
#include "Repair/Minimal/Minimizer.h"
#include "Toolkit/Plan.h"
#include "Toolkit/PlannerRepair.h"

namespace hddl {

static std::optional<RepairResult> search(const Model &model, const Plan &plan,
                                          const Execution &execution, const RepairOptions &options,
                                          const RepairRequest &request, Diagnostics &diags) {
  if (request.minimizes)
    return minimizeRepair(model, plan, execution, options, [&](const RepairResult &best) {
      if (request.onImprovement)
        request.onImprovement(best);
    });
  if (!request.planner.command.empty())
    return repairWithPlanner(model, plan, execution, options, request.planner, diags);
  if (request.simulator.empty())
    return repairPlan(model, plan, execution, options);
  llvm::Expected<RepairResult> simulated = repairWithSimulator(
      model, plan, execution, options, request.simulator, request.simulatorTimeout);
  if (simulated)
    return std::move(*simulated);
  diags.error(llvm::toString(simulated.takeError()));
  return std::nullopt;
}

std::optional<RepairResult> makeRepair(const Model &model, const Plan &plan,
                                       const Execution &execution, const RepairRequest &request,
                                       Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  RepairOptions options{.strategy = request.strategy,
                        .search = request.search,
                        .commitments =
                            findCommitments(plan, execution.executed, request.keep, diags)};
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  std::optional<RepairResult> result = search(model, plan, execution, options, request, diags);
  if (result && result->assessment.misfit)
    diags.error(*result->assessment.misfit);
  if (!result || diags.errorCount() != errorsBefore)
    return std::nullopt;
  result->verdict = soundVerdict(result->verdict, model);
  return result;
}

} // namespace hddl
