// Plans with the whole sequence as the executed prefix, which makes the search a chart parser.
#include "Toolkit/TreeRecovery.h"

#include "Explain/Flaws.h"
#include "Passes/Rewrite.h"
#include "Verify/PlanCheck.h"

namespace hddl {

static PlanningResult findTree(const Model &model, const Plan &flat, const Execution &whole,
                               SearchSettings settings) {
  if (!model.network.isEdited) {
    PlanningTask task(model);
    task.earlier = &flat;
    task.execution = &whole;
    task.endsWithPrefix = true;
    return findPlan(task, settings);
  }
  // Only the rewritten problem holds a new task back until it is added.
  Model rewritten = model;
  PlanMap map = rewriteForRepair(rewritten, flat, whole);
  for (TaskId id : model.tasks.ids())
    if (model.tasks[id].isAction)
      rewritten.tasks[id].precondition = Formula::constant(false);
  PlanningResult result = findPlan(PlanningTask(rewritten), settings);
  if (result.verdict == Verdict::Solved)
    result.plan = map.decode(result.plan, &model);
  return result;
}

static TreeRecovery parse(const Model &model, const Plan &flat, const Execution &whole,
                          SearchSettings settings) {
  if (Situation situation(model, flat, whole); std::optional<Flaw> flaw = checkActions(situation))
    return {Verdict::Unsolvable, {}, explain(situation, *flaw)};
  PlanningResult result = findTree(model, flat, whole, settings);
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
  ArrayRef<Event> events = execution ? ArrayRef(execution->events) : ArrayRef<Event>();
  auto parseAfter = [&](size_t known) {
    Execution whole;
    whole.executed = flat.actions.size();
    for (auto [index, event] : llvm::enumerate(events))
      if (index < known || !event.isSurprise())
        whole.events.push_back(event);
    return parse(model, flat, whole, settings);
  };
  TreeRecovery undisturbed = parseAfter(0);
  for (size_t last = 0; undisturbed.verdict == Verdict::Unsolvable && last < events.size(); ++last)
    if (events[last].isSurprise())
      if (TreeRecovery later = parseAfter(last + 1); later.verdict != Verdict::Unsolvable)
        return later;
  return undisturbed;
}

} // namespace hddl
