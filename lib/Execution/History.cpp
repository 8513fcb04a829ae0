// Replays the executed prefix, and decides whether an execution and a plan fit.
#include "Execution/History.h"

#include "IR/Printer.h"

namespace hddl {

void switchBans(World &world, const Execution &execution, bool apply) {
  if (execution.banSwitch)
    world.set(world.intern(execution.banSwitch, {}), apply);
}

Playback::Playback(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                   function_ref<void(size_t)> beforeEvent)
    : interpreter(interpreter), plan(plan), execution(execution) {
  interpreter.world.restore(interpreter.world.initialState());
  applyEvents(beforeEvent);
}

bool Playback::canRunNext() {
  GroundTaskId task = plan.actions[done].task;
  return interpreter.canRun(plan.tasks, task);
}

void Playback::runNext(function_ref<void(size_t)> beforeEvent) {
  GroundTaskId task = plan.actions[done++].task;
  interpreter.run(plan.tasks, task);
  applyEvents(beforeEvent);
}

void Playback::applyEvent(size_t index) try {
  Writes writes = interpreter.writesOf(execution.events[index]);
  if (!writes.fault)
    interpreter.apply(writes);
  else if (!flaw)
    flaw = ImpossibleEvent{index};
} catch (const Overflow &overflow) {
  flaw = flaw.value_or(Fault{execution.events[index].range, overflow.what()});
}

void Playback::applyEvents(function_ref<void(size_t)> beforeEvent) {
  for (; nextEvent < execution.eventCount() && execution.positionOf(nextEvent) == done;
       ++nextEvent) {
    if (beforeEvent)
      beforeEvent(nextEvent);
    if (nextEvent < execution.events.size())
      applyEvent(nextEvent);
    else
      interpreter.world.assign(*execution.observed);
  }
  if (done == execution.executed)
    switchBans(interpreter.world, execution, true);
}

void watchSteps(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                uint32_t position, function_ref<void(uint32_t, uint32_t)> onStep) {
  uint32_t action = None, event = None;
  auto before = [&](size_t nextEvent) { onStep(action, std::exchange(event, nextEvent)); };
  for (Playback playback(interpreter, plan, execution, before);; playback.runNext(before)) {
    before(None);
    if (action = playback.position(); action == position)
      return;
  }
}

Trace::Trace(Interpreter &interpreter, const Plan &plan, const Execution &execution) {
  for (Playback playback(interpreter, plan, execution);; playback.runNext()) {
    states.push_back(interpreter.world.save());
    bool isAtEnd = playback.position() == plan.actions.size();
    if (failing == None &&
        !(isAtEnd ? interpreter.goalHolds(interpreter.now()) : playback.canRunNext()))
      failing = playback.position();
    if (isAtEnd)
      return;
  }
}

History::History(Interpreter &interpreter, const Plan &plan, const Execution &execution)
    : interpreter(interpreter), plan(plan), execution(execution) {
  uint32_t executed = execution.executed;
  if (executed > plan.actions.size()) {
    misfit = Fault{execution.executedRange, "the execution has run " + counted(executed, "action") +
                                                ", but the plan has only " +
                                                std::to_string(plan.actions.size())};
    return;
  }
  for (auto [index, node] : llvm::enumerate(plan.nodes))
    if (node.restart != None && node.restart > executed) {
      misfit = Fault{execution.executedRange,
                     "the execution has run " + counted(executed, "action") + ", but " +
                         describeNode(interpreter.model, plan, index) + " restarted after " +
                         std::to_string(node.restart)};
      return;
    }

  if (interpreter.model.network.isEdited && !plan.isFlat())
    for (uint32_t position : plan.abandonedActions())
      if (position >= executed) {
        misfit = Fault{wordAt(plan.actions[position].loc),
                       describeAction(interpreter.model, plan, position) +
                           " is not part of the tree, and has not been executed"};
        return;
      }

  World &world = interpreter.world;
  auto saveState = [&](size_t) { beforeEvents.push_back(world.save()); };
  states.reserve(executed + 1);
  for (Playback playback(interpreter, plan, execution, saveState);; playback.runNext(saveState)) {
    states.push_back(world.save());
    misfit = playback.flaw;
    if (misfit || playback.position() == executed)
      return;
    if (!playback.canRunNext()) {
      misfit = FailingStep{{playback.position()}, FailingStep::Context::Executed};
      return;
    }
  }
}

void History::runActions(uint32_t from, uint32_t to) {
  for (const PlanAction &action : ArrayRef(plan.actions).slice(from, to - from))
    interpreter.run(plan.tasks, action.task);
}

bool History::runUnsurprised(size_t events, bool checksActions) {
  interpreter.world.restore(beforeEvents[events]);
  for (uint32_t position = execution.positionOf(events);; ++position) {
    for (; events < execution.events.size() && execution.events[events].after == position; ++events)
      if (!execution.events[events].isSurprise())
        interpreter.disturb(execution.events[events]);
    if (position == execution.executed)
      break;
    if (checksActions && !holdsAt(position))
      return false;
    runActions(position, position + 1);
  }
  switchBans(interpreter.world, execution, true);
  return true;
}

StateId History::currentAfter(size_t events) {
  if (events == execution.eventCount())
    return current();
  runUnsurprised(events, false);
  return interpreter.world.save();
}

std::optional<StateId> History::predicted() {
  if (execution.eventCount() == 0)
    return current();
  return runUnsurprised(0, true) ? std::optional(interpreter.world.save()) : std::nullopt;
}

bool History::isAsPredicted() {
  std::optional<StateId> prediction = predicted();
  const World &world = interpreter.world;
  if (!prediction || *prediction == current() || !interpreter.model.costFunction)
    return prediction == current();
  return world.difference(*prediction, current()).empty() &&
         llvm::all_of(world.changedValues(*prediction, current()), [&](FunctionValueId slot) {
           return world.values()->current().terms.head(slot) == interpreter.model.costFunction;
         });
}

bool History::holdsAt(uint32_t position) {
  if (position == plan.actions.size())
    return interpreter.goalHolds(interpreter.now());
  GroundTaskId task = plan.actions[position].task;
  return interpreter.canRun(plan.tasks, task);
}

std::optional<Flaw> History::blamePlan(uint32_t position) {
  if (execution.isExcerpt || execution.editsProblem())
    return std::nullopt;
  for (size_t events = execution.eventCount(); events-- > 0;) {
    interpreter.world.restore(currentAfter(events));
    runActions(execution.executed, position);
    if (holdsAt(position))
      return std::nullopt;
  }
  return FailingStep{{position}, FailingStep::Context::Undisturbed};
}

std::optional<Flaw> History::checkRemainingActions() {
  interpreter.world.restore(current());
  for (uint32_t position = execution.executed; position <= plan.actions.size(); ++position) {
    if (!holdsAt(position))
      return blamePlan(position);
    if (position < plan.actions.size())
      runActions(position, position + 1);
  }
  return std::nullopt;
}

} // namespace hddl
