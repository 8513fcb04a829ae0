// For kind 2 the engine follows the prefix itself. That is the search space of the rewritten
// problem, without the cost of a schema for each executed action.
#include "Repair/RepairSearch.h"

#include "Repair/Labels.h"

namespace hddl {

/// No engine knows when a task was added. That only adds solutions, so a proof still holds, and a
/// repair is checked.
void RepairSearch::followPrefix() {
  const Model &model = situation.model;
  if (model.network.isEdited) {
    unreleased = std::make_unique<Model>(model);
    forgetEdits(unreleased->network);
  }
  start(unreleased ? *unreleased : model, &situation.execution);
}

void RepairSearch::searchSpace() {
  space = std::make_unique<RepairSpace>(situation, kind, commitments);
  start(space->model, nullptr);
}

void RepairSearch::start(const Model &problem, const Execution *followed) {
  PlanningTask task(problem);
  const Plan &plan = situation.plan;
  task.earlier = &plan;
  task.execution = followed;
  task.veto = options.veto;
  if (kind != RepairKind::Replanned)
    task.guideFrom = kind == RepairKind::Rederived || !plan.isSequential(situation.model)
                         ? 1
                         : std::max(1U, firstUnexecuted(plan, situation.executed()));
  planner = makePortfolio(task, options.search, lineupFor(task));
}

Turn RepairSearch::takeTurn(const TurnLimits &) {
  if (!planner && kind == RepairKind::Rederived && commitments.empty())
    followPrefix();
  else if (!planner)
    searchSpace();
  std::optional<PlanningResult> result = planner->advance();
  Turn turn;
  if (space) {
    turn = space->interpret(std::move(result));
  } else if (result && result->verdict == Verdict::Solved) {
    labelRepair(situation.model, situation.plan, situation.executed(), result->plan);
    if (unreleased && checkRepair(situation, result->plan, kind))
      searchSpace();
    else
      settleRecord(situation.model, situation.execution,
                   turn.plan.emplace(std::move(result->plan)));
  } else if (result) {
    turn = {.isProof = result->verdict == Verdict::Unsolvable, .retires = true};
  }
  turn.retires |= turn.plan.has_value();
  turn.work = options.search.slice;
  return turn;
}

} // namespace hddl
