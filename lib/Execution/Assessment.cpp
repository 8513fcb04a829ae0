// Problem classes.
#include "Execution/Assessment.h"

#include "Execution/Failure.h"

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

Assessment assess(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                  History &history, Forecast &forecast) {
  Assessment result;
  uint32_t first = firstUnexecuted(plan, execution.executed), goal = plan.nodes.size();
  uint32_t failure = result.firstFailure = forecast.firstFailure(first, history.current(), None);
  if (failure < goal && !plan.nodes[failure].isAction())
    failure = forecast.firstFailure(first, history.current(), 0);
  result.firstActionFailure = failure;

  if (failure != None) {
    result.problemClass = 4;
    result.misfit =
        history.blamePlan(failure < goal ? plan.nodes[failure].start : plan.actions.size());
  } else if (result.firstFailure != None) {
    result.problemClass = 3;
  } else if (history.current() != history.currentAfter(0)) {
    result.problemClass = 2;
  }

  // After a disturbance, a false method may be what a repair of kind 4 has left behind.
  if (!result.misfit && execution.eventCount() == 0) {
    uint32_t broken =
        std::min(firstBrokenExecuted(interpreter, plan, history), result.firstFailure);
    if (broken != None) {
      result.misfit = explainStep(interpreter, plan, execution, broken).asFault();
      result.misfit->message.insert(0, "the plan does not solve the problem even undisturbed: ");
    }
  }
  return result;
}

Assessment assess(const Model &model, const Plan &plan, const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  History history(interpreter, plan, execution);
  if (history.misfit || plan.isFlat() || model.firstPartialOrder())
    return {.misfit = history.misfit ? history.misfit : history.checkRemainingActions()};
  ForwardSimulation simulation(interpreter, plan);
  return assess(interpreter, plan, execution, history, simulation);
}

} // namespace hddl
