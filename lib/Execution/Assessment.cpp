// Problem classes.
#include "Execution/Situation.h"

namespace hddl {

NodeIndex firstBrokenExecuted(const Situation &situation, const Plan &plan) {
  for (NodeIndex index : llvm::seq(firstUnexecuted(plan, situation.executed()))) {
    if (plan.nodes[index].isAction())
      continue;
    situation.interpreter().world.restore(situation.history().states[plan.nodes[index].start]);
    if (!situation.interpreter().stepHolds(plan, index))
      return index;
  }
  return None;
}

/// Without any event, a plan has to be a solution. After one, a false method may be what a repair
/// of kind 4 has left behind.
static bool mustBeSolution(const Execution &execution) {
  return execution.eventCount() == 0 && !execution.isExcerpt;
}

static Assessment assessSequence(const Situation &situation, Forecast &forecast) {
  const Plan &plan = situation.plan;
  StateId current = situation.history().current();
  NodeIndex first = firstUnexecuted(plan, situation.executed());
  NodeIndex failure = forecast.firstFailure(first, current, None), actionFailure = failure;
  if (failure < plan.nodes.size() && !plan.nodes[failure].isAction())
    actionFailure = forecast.firstFailure(first, current, 0);

  Assessment result;
  if (failure != None)
    result.firstFailure = Step::at(plan, failure);
  if (actionFailure != None)
    result.firstActionFailure = Step::at(plan, actionFailure);
  else if (mustBeSolution(situation.execution))
    if (NodeIndex broken = std::min(firstBrokenExecuted(situation, plan), failure); broken != None)
      result.misfit = FailingStep{Step::at(plan, broken), FailingStep::Context::Undisturbed};
  return result;
}

static Execution withoutSurprises(const Execution &execution) {
  Execution result;
  result.executed = execution.executed;
  llvm::copy_if(execution.events, std::back_inserter(result.events),
                std::not_fn(&Event::isSurprise));
  return result;
}

static Assessment assessInterleaving(const Situation &situation) {
  const Plan &plan = situation.plan;
  const Execution &execution = situation.execution;
  Interpreter &interpreter = situation.interpreter();
  Assessment result;
  Trace trace(interpreter, plan, execution);
  if (trace.failing != None)
    result.firstFailure = result.firstActionFailure = Step{trace.failing};

  // In a state that is as predicted, a method may count on having started before the present.
  bool isAsPredicted = situation.history().isAsPredicted();
  if (isAsPredicted && execution.eventCount() != 0)
    std::copy_n(Trace(interpreter, plan, withoutSurprises(execution)).states.begin(),
                execution.executed, trace.states.begin());

  const Progress &progress = situation.progress();
  bool checksPast = mustBeSolution(execution) && trace.failing == None;
  auto mustHold = [&](NodeIndex node) { return checksPast || !progress.mayBePast(node); };
  auto notBefore = [&](NodeIndex node) {
    return isAsPredicted || progress.mayBePast(node) ? 0 : execution.executed;
  };
  Conditions conditions{interpreter, trace.states, mustHold, notBefore};
  std::optional<Misplacement> misplaced =
      findMisplacement(situation.model, situation.types(), plan, &conditions);
  if (!misplaced || misplaced->latest > trace.failing)
    return result;
  result.firstFailure = Step{misplaced->latest, misplaced->node};
  if (checksPast)
    result.misfit = FailingStep{*result.firstFailure, FailingStep::Context::Undisturbed};
  return result;
}

Assessment assess(const Situation &situation, Forecast &forecast) {
  const Plan &plan = situation.plan;
  History &history = situation.history();
  if (history.misfit || plan.isFlat())
    return {.misfit = history.misfit ? history.misfit : history.checkRemainingActions()};

  Assessment result = plan.isSequential(situation.model) ? assessSequence(situation, forecast)
                                                         : assessInterleaving(situation);
  if (result.firstActionFailure)
    result.misfit = history.blamePlan(result.firstActionFailure->position);
  result.problemClass = result.firstActionFailure || plan.isOutdated() ? 4
                        : result.firstFailure                          ? 3
                        : history.isAsPredicted()                      ? 1
                                                                       : 2;
  return result;
}

} // namespace hddl
