// Picks the search, and labels its plan.
#include "Toolkit/Plan.h"

#include "Verify/PlanCheck.h"

namespace hddl {

OptimalResult makePlan(const Model &model, const PlanRequest &request) {
  auto announce = [&](OptimalResult &best) {
    best.plan.labelRest(1);
    if (request.onImprovement)
      request.onImprovement(best);
  };
  PlanningTask task(model);
  task.shortens = !request.takesFirst;
  OptimalResult result = request.isOptimal ? findOptimalPlan(model, request.search, announce)
                                           : OptimalResult{findPlan(task, request.search)};
  result.verdict = soundVerdict(result.verdict, model);
  result.plan.labelRest(1);
  assert(result.verdict != Verdict::Solved || !checkSolution(model, result.plan));
  return result;
}

} // namespace hddl
