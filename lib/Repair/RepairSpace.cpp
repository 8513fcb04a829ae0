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
  } else {
    restarts.emplace(model, plan, execution, kind == RepairKind::Runnable);
  }
  if (!commitments.empty())
    requireCommitments(model, plan, commitments);
  assert(!llvm::errorToBool(verifyModel(model)));
}

Plan RepairSpace::decode(const Plan &solution) const {
  Plan repair = restarts ? restarts->decode(solution, source) : map.decode(solution, &source);
  if (kind == RepairKind::Replanned) {
    std::vector<PlanAction> history;
    for (const PlanAction &action : ArrayRef(plan.actions).take_front(executed))
      history.push_back(
          {repair.tasks.intern(plan.tasks.head(action.task), plan.tasks.args(action.task)),
           None,
           {}});
    repair.skipTo(0, executed);
    repair.listActions(history);
  }
  labelRepair(plan, executed, repair);
  honourCommitments(plan, executed, commitments, repair);
  return repair;
}

} // namespace hddl
