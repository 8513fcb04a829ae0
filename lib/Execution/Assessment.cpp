// Problem classes.
#include "Execution/Assessment.h"

#include "Execution/Progress.h"

namespace hddl {

uint32_t firstUnexecuted(const Plan &plan, uint32_t executed) {
  return llvm::partition_point(plan.nodes,
                               [&](const PlanNode &node) { return node.start < executed; }) -
         plan.nodes.begin();
}

std::vector<uint32_t> nodesUnderWay(const Plan &plan, uint32_t executed) {
  std::vector<uint32_t> result;
  for (uint32_t index = 0, end = firstUnexecuted(plan, executed); index < end;) {
    const PlanNode &node = plan.nodes[index];
    bool isUnderWay = !node.isAction() && plan.positionBefore(node.end) >= executed;
    if (isUnderWay)
      result.push_back(index);
    index = isUnderWay ? index + 1 : node.end;
  }
  return result;
}

uint32_t firstBrokenExecuted(Interpreter &interpreter, const Plan &plan, const History &history) {
  for (uint32_t index = 0, end = firstUnexecuted(plan, history.states.size() - 1); index < end;
       ++index) {
    if (plan.nodes[index].isAction())
      continue;
    interpreter.world.restore(history.states[plan.nodes[index].start]);
    if (!interpreter.stepHolds(plan, index))
      return index;
  }
  return None;
}

static Fault blameUndisturbed(const Failure &failure) {
  Fault fault = failure.asFault();
  fault.message.insert(0, "the plan does not solve the problem even undisturbed: ");
  return fault;
}

static Assessment assessSequence(Interpreter &interpreter, const Plan &plan,
                                 const Execution &execution, History &history, Forecast &forecast) {
  Assessment result;
  uint32_t first = firstUnexecuted(plan, execution.executed), goal = plan.nodes.size();
  uint32_t failure = result.firstFailure = forecast.firstFailure(first, history.current(), None);
  if (failure < goal && !plan.nodes[failure].isAction()) {
    result.failurePosition = plan.nodes[failure].start;
    failure = forecast.firstFailure(first, history.current(), 0);
  }
  result.firstActionFailure = failure;

  // After a disturbance, a false method may be what a repair of kind 4 has left behind.
  if (failure == None && execution.eventCount() == 0 && !execution.isExcerpt) {
    uint32_t broken =
        std::min(firstBrokenExecuted(interpreter, plan, history), result.firstFailure);
    if (broken != None)
      result.misfit = blameUndisturbed(explainStep(interpreter, plan, execution, broken));
  }
  return result;
}

static Execution withoutSurprises(const Execution &execution) {
  Execution result;
  result.executed = execution.executed;
  llvm::copy_if(execution.events, std::back_inserter(result.events),
                [](const Event &event) { return !event.isSurprise(); });
  return result;
}

static Assessment assessInterleaving(Interpreter &interpreter, const Plan &plan,
                                     const Execution &execution, History &history) {
  Assessment result;
  // In a state that is as predicted, a method may count on having started before the present.
  bool isAsPredicted = history.isAsPredicted();
  Trace trace(interpreter, plan, execution);
  if (trace.failing != None)
    result.firstFailure = result.firstActionFailure = plan.leafAt(trace.failing);
  if (isAsPredicted && execution.eventCount() != 0)
    llvm::copy(ArrayRef(Trace(interpreter, plan, withoutSurprises(execution)).states)
                   .take_front(execution.executed),
               trace.states.begin());

  const TypeIndex &types = interpreter.world.types;
  Progress progress(Readings(interpreter.model, types, plan), execution.executed);
  bool mustBeSolution =
      execution.eventCount() == 0 && !execution.isExcerpt && trace.failing == None;
  auto mustHold = [&](NodeIndex node) { return mustBeSolution || !progress.mayBePast(node); };
  auto notBefore = [&](NodeIndex node) {
    return isAsPredicted || progress.mayBePast(node) ? 0 : execution.executed;
  };
  Conditions conditions{interpreter, trace.states, mustHold, notBefore};
  std::optional<Misplacement> misplaced =
      findMisplacement(interpreter.model, types, plan, &conditions);
  if (!misplaced || misplaced->latest > trace.failing)
    return result;
  result.firstFailure = misplaced->node;
  result.failurePosition = misplaced->latest;
  if (mustBeSolution)
    result.misfit = blameUndisturbed(
        explainMethod(interpreter, plan, execution, misplaced->node, misplaced->latest));
  return result;
}

Assessment assess(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                  History &history, Forecast &forecast) {
  Assessment result = plan.isSequential(interpreter.model)
                          ? assessSequence(interpreter, plan, execution, history, forecast)
                          : assessInterleaving(interpreter, plan, execution, history);
  if (NodeIndex failure = result.firstActionFailure; failure != None) {
    result.problemClass = 4;
    result.misfit = history.blamePlan(failure < plan.nodes.size() ? plan.nodes[failure].start
                                                                  : plan.actions.size());
  } else if (plan.isOutdated()) {
    result.problemClass = 4;
  } else if (result.firstFailure != None) {
    result.problemClass = 3;
  } else if (!history.isAsPredicted()) {
    result.problemClass = 2;
  }
  return result;
}

Failure explainFirstFailure(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                            const Assessment &assessment) {
  return assessment.failurePosition == None
             ? explainStep(interpreter, plan, execution, assessment.firstFailure)
             : explainMethod(interpreter, plan, execution, assessment.firstFailure,
                             assessment.failurePosition);
}

Assessment assess(const Model &model, const Plan &plan, const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  History history(interpreter, plan, execution);
  if (history.misfit || plan.isFlat())
    return {.misfit = history.misfit ? history.misfit : history.checkRemainingActions()};
  ForwardSimulation simulation(interpreter, plan);
  return assess(interpreter, plan, execution, history, simulation);
}

} // namespace hddl
