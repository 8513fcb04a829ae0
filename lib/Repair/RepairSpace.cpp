// Picks the compilation for a kind, and undoes it.
#include "Repair/RepairSpace.h"

#include "IR/Verifier.h"
#include "Passes/Rewrite.h"
#include "Repair/Commitments.h"
#include "Repair/Labels.h"

namespace hddl {

RepairSpace::RepairSpace(const Model &source, const Plan &plan, const Execution &execution,
                         RepairKind kind, ArrayRef<uint32_t> commitments)
    : model(source), source(source), plan(plan), executed(execution.executed), kind(kind),
      commitments(commitments) {
  if (kind == RepairKind::Rederived) {
    map = rewriteForRepair(model, plan, execution);
  } else if (kind == RepairKind::Replanned) {
    map = PlanMap::identity(model);
    startFromCurrentState(model, plan, execution);
  } else if (source.firstPartialOrder()) {
    isComplete =
        resumes.emplace(model, source, plan, execution, kind == RepairKind::Runnable).isComplete;
  } else {
    restarts.emplace(model, plan, execution, kind == RepairKind::Runnable);
  }
  model.outdatedNetwork = {};
  model.mayLackSolutions |= !isComplete;
  if (!commitments.empty())
    requireCommitments(model, plan, commitments);
  assert(!llvm::errorToBool(verifyModel(model)));
}

/// Puts the executed actions of `plan`, all abandoned, before those of `fresh`.
static void restartRoot(const Plan &plan, uint32_t executed, Plan &fresh) {
  std::vector<PlanAction> history;
  for (const PlanAction &action : ArrayRef(plan.actions).take_front(executed))
    history.push_back(
        {fresh.tasks.intern(plan.tasks.head(action.task), plan.tasks.args(action.task))});
  fresh.actions.insert(fresh.actions.begin(), history.begin(), history.end());
  for (PlanNode &node : fresh.nodes)
    node.start += executed;
  fresh.skipTo(0, executed);
}

Plan RepairSpace::decode(const Plan &solution) const {
  Plan repair = resumes    ? resumes->decode(model, solution)
                : restarts ? restarts->decode(solution, source)
                           : map.decode(solution, &source);
  if (kind == RepairKind::Replanned)
    restartRoot(plan, executed, repair);
  if (!resumes)
    labelRepair(source, plan, executed, repair);
  honourCommitments(plan, executed, commitments, repair);
  return repair;
}

std::optional<Plan> RepairSpace::image() {
  std::optional<Plan> result =
      resumes ? resumes->image(model) : rewritePlan(model, map, plan, executed);
  if (result) {
    result->linkSubtrees(model);
    result->deriveStarts();
  }
  return result;
}

} // namespace hddl
