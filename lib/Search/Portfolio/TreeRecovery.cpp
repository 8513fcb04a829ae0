// Plans with the whole sequence as the executed prefix, which makes the search a chart parser.
#include "Search/Portfolio/TreeRecovery.h"

#include "Verify/PlanCheck.h"

namespace hddl {

static TreeRecovery parse(const Model &model, const Plan &flat, const Execution &whole,
                          SearchSettings settings) {
  if (std::optional<Fault> fault = checkActions(model, flat, whole))
    return {Verdict::Unsolvable, {}, *fault};
  PlanningTask task(model);
  task.earlier = &flat;
  task.execution = &whole;
  task.endsWithPrefix = true;
  PlanningResult result = findPlan(task, settings);
  if (result.verdict != Verdict::Solved)
    return {result.verdict,
            {},
            {wordAt(flat.loc), "the actions run and reach the goal, but no decomposition of the "
                               "initial task network yields them"}};
  Plan &plan = result.plan;
  plan.loc = flat.loc;
  for (auto [action, given] : llvm::zip_equal(plan.actions, flat.actions))
    action = {action.task, given.label, given.loc};
  plan.labelRest(flat.firstUnusedLabel());
  for (PlanNode &node : plan.nodes)
    if (node.isAction())
      node.loc = flat.actions[node.start].loc;
  return {Verdict::Solved, std::move(plan), {}};
}

TreeRecovery recoverTree(const Model &model, const Plan &flat, const Execution *execution,
                         SearchSettings settings) {
  Execution whole;
  whole.executed = flat.actions.size();
  TreeRecovery undisturbed = parse(model, flat, whole, settings);
  if (undisturbed.verdict != Verdict::Unsolvable || !execution)
    return undisturbed;
  for (const Disturbance &disturbance : execution->disturbances) {
    whole.disturbances.push_back(disturbance);
    if (TreeRecovery later = parse(model, flat, whole, settings);
        later.verdict != Verdict::Unsolvable)
      return later;
  }
  return undisturbed;
}

} // namespace hddl
