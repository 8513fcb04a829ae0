// Forward simulation.
#include "Execution/Forecast.h"

namespace hddl {

uint32_t ForwardSimulation::firstFailure(uint32_t from, StateId state, uint32_t methodsUntil) {
  interpreter.world.restore(state);
  for (uint32_t step = from; step < plan.nodes.size(); ++step) {
    const PlanNode &node = plan.nodes[step];
    if ((node.isAction() || step < methodsUntil) && !interpreter.stepHolds(plan, step))
      return step;
    if (!node.isAction())
      continue;
    if (veto && veto(plan.tasks.head(node.task), plan.tasks.args(node.task)))
      return step;
    interpreter.run(plan.tasks, node.task);
  }
  return interpreter.goalHolds(interpreter.now()) ? None : plan.nodes.size();
}

StateId ForwardSimulation::stateBefore(uint32_t from, StateId state, uint32_t to) {
  interpreter.world.restore(state);
  for (const PlanNode &node : ArrayRef(plan.nodes).slice(from, to - from))
    if (node.isAction())
      interpreter.run(plan.tasks, node.task);
  return interpreter.world.save();
}

} // namespace hddl
