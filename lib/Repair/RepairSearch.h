// The complete search for a repair of one kind.
#pragma once

#include "Repair/Labels.h"
#include "Repair/Repair.h"
#include "Repair/RepairSpace.h"

namespace hddl {

class RepairSearch {
public:
  RepairSearch(const Model &model, const Plan &plan, const Execution &execution, RepairKind kind,
               const RepairOptions &options, ArrayRef<uint32_t> commitments)
      : model(model), plan(plan), executed(execution.executed),
        space(kind == RepairKind::Rederived && commitments.empty() && !model.network.isEdited
                  ? nullptr
                  : std::make_unique<RepairSpace>(model, plan, execution, kind, commitments)),
        planner(taskFor(execution, kind, options), options.search,
                lineupFor(PlanningTask(space ? space->model : model))) {}

  /// Like `Portfolio::advance`; the plan is a labelled repair.
  std::optional<PlanningResult> advance() {
    std::optional<PlanningResult> result = planner.advance();
    if (result && result->verdict == Verdict::Solved) {
      if (space)
        result->plan = space->decode(result->plan);
      else
        labelRepair(model, plan, executed, result->plan);
    }
    if (result && result->verdict == Verdict::Unsolvable && space && !space->isComplete)
      result->verdict = Verdict::Limit;
    return result;
  }

private:
  /// For kind 2 the engine follows the prefix itself. That is the search space of the rewritten
  /// problem, without the cost of a schema for each executed action.
  PlanningTask taskFor(const Execution &execution, RepairKind kind,
                       const RepairOptions &options) const {
    PlanningTask task(space ? space->model : model);
    task.earlier = &plan;
    task.execution = space ? nullptr : &execution;
    task.veto = options.veto;
    if (kind != RepairKind::Replanned)
      task.guideFrom = kind == RepairKind::Rederived || !plan.isSequential(model)
                           ? 1
                           : std::max(1U, firstUnexecuted(plan, executed));
    return task;
  }

  const Model &model;
  const Plan &plan;
  uint32_t executed;
  std::unique_ptr<RepairSpace> space;
  Portfolio planner;
};

} // namespace hddl
