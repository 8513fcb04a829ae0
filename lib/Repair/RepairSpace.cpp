// Picks the compilation for a kind, and undoes it.
#include "Repair/RepairSpace.h"

#include "IR/Verifier.h"
#include "Pass/Declarations.h"
#include "Passes/Rewrite.h"
#include "Repair/Commitments.h"
#include "Repair/Labels.h"

namespace hddl {

static void startFromCurrentState(Model &model, const Situation &situation) {
  const World &world = situation.worldNow();
  model.init = world.trueFacts();
  model.values = world.allValues();
  forgetEdits(model.network);
  completeDeclarations(model);
}

RepairSpace::RepairSpace(const Situation &situation, RepairKind kind,
                         ArrayRef<uint32_t> commitments, Form form)
    : model(situation.model), situation(situation), kind(kind), commitments(commitments) {
  if (kind != RepairKind::Rederived)
    startFromCurrentState(model, situation);
  if (kind == RepairKind::Rederived)
    map = rewriteForRepair(model, situation.plan, situation.execution);
  else if (kind == RepairKind::Replanned)
    map = PlanMap::identity(model);
  else if (!situation.model.firstPartialOrder())
    chain.emplace(model, situation, kind == RepairKind::Runnable);
  else
    remainder.emplace(model,
                      findRemainder(situation, kind == RepairKind::Runnable ? Excused::Everything
                                               : form == Form::Searched     ? Excused::MaybePast
                                                                            : Excused::Nothing));
  model.outdatedNetwork = {};
  model.mayLackSolutions |= !isComplete();
  if (!commitments.empty())
    requireCommitments(model, situation.plan, commitments);
  assert(!llvm::errorToBool(verifyModel(model)));
}

/// Puts the executed actions of `plan`, all abandoned, before those of `fresh`.
static void restartRoot(const Plan &plan, uint32_t executed, Plan &fresh) {
  std::vector<PlanAction> history;
  for (const PlanAction &action : ArrayRef(plan.actions).take_front(executed))
    history.push_back({fresh.adopt(plan.tasks, action.task)});
  fresh.actions.insert(fresh.actions.begin(), history.begin(), history.end());
  for (PlanNode &node : fresh.nodes)
    node.start += executed;
  fresh.skipTo(0, executed);
}

Plan RepairSpace::decode(const Plan &solution) const {
  const Plan &plan = situation.plan;
  Plan repair = remainder
                    ? revisePlan(situation, remainder->decode(Situation(model, solution)), solution)
                : chain ? chain->decode(solution)
                        : map.decode(solution, &situation.model);
  repair.loc = {}; // The solution may be from a file, but the repair is not.
  if (kind == RepairKind::Replanned)
    restartRoot(plan, situation.executed(), repair);
  if (!remainder)
    labelRepair(situation.model, plan, situation.executed(), repair);
  honourCommitments(plan, situation.executed(), commitments, repair);
  settleRecord(situation.model, situation.execution, repair);
  return repair;
}

Turn RepairSpace::interpret(std::optional<PlanningResult> result) const {
  Turn turn;
  if (!result)
    return turn;
  if (result->verdict == Verdict::Solved)
    turn.plan = decode(result->plan);
  turn.retires = result->verdict != Verdict::Solved || result->isOptimal;
  turn.isProof = turn.retires && result->verdict != Verdict::Limit && isComplete();
  return turn;
}

Plan RepairSpace::makeDraft() {
  if (remainder)
    return remainder->makeDraft(model);
  Plan draft = rewritePlan(model, map, situation.plan, situation.executed());
  draft.linkSubtrees(model);
  draft.deriveStarts();
  return draft;
}

} // namespace hddl
