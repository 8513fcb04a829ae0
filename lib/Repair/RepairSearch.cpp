// For kind 2 the engine follows the prefix itself. That is the search space of the rewritten
// problem, without the cost of a schema for each executed action.
#include "Repair/RepairSearch.h"

#include "Repair/Labels.h"

namespace hddl {

RepairSearch::RepairSearch(const Model &model, const Plan &plan, const Execution &execution,
                           RepairKind kind, const RepairOptions &options,
                           ArrayRef<uint32_t> commitments)
    : model(model), plan(plan), execution(execution), kind(kind), options(options),
      commitments(commitments) {
  if (kind == RepairKind::Rederived && commitments.empty())
    followPrefix();
  else
    searchSpace();
}

/// No engine knows when a task was added. That only adds solutions, so a proof still holds, and a
/// repair is checked.
void RepairSearch::followPrefix() {
  if (model.network.isEdited) {
    unhurried = std::make_unique<Model>(model);
    forgetEdits(unhurried->network);
  }
  start(unhurried ? *unhurried : model, &execution);
}

void RepairSearch::searchSpace() {
  space = std::make_unique<RepairSpace>(model, plan, execution, kind, commitments);
  start(space->model, nullptr);
}

void RepairSearch::start(const Model &problem, const Execution *followed) {
  PlanningTask task(problem);
  task.earlier = &plan;
  task.execution = followed;
  task.veto = options.veto;
  if (kind != RepairKind::Replanned)
    task.guideFrom = kind == RepairKind::Rederived || !plan.isSequential(model)
                         ? 1
                         : std::max(1U, firstUnexecuted(plan, execution.executed));
  planner.emplace(task, options.search, lineupFor(task));
}

std::optional<PlanningResult> RepairSearch::advance() {
  std::optional<PlanningResult> result = planner->advance();
  if (result && result->verdict == Verdict::Unsolvable && space && !space->isComplete)
    result->verdict = Verdict::Limit;
  if (!result || result->verdict != Verdict::Solved)
    return result;
  if (space) {
    result->plan = space->decode(result->plan);
    return result;
  }
  labelRepair(model, plan, execution.executed, result->plan);
  if (!unhurried || !checkRepair(model, plan, execution, result->plan, kind))
    return result;
  searchSpace();
  return std::nullopt;
}

} // namespace hddl
