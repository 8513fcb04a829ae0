// Repeats an action's join only when a predicate that it reads has changed.
#include "State/Relaxation.h"

namespace hddl {

Relaxation::Relaxation(Interpreter &interpreter)
    : interpreter(interpreter), actions(interpreter.model.tasks.size()),
      changedAt(interpreter.model.predicates.size()) {}

Relaxation::Action &Relaxation::compiled(TaskId id) {
  if (actions[id])
    return *actions[id];
  const Task &task = interpreter.model.tasks[id];
  Action &action = *(actions[id] = std::make_unique<Action>(Action{Condition(task), {}}));
  action.precondition.require(task.precondition);
  auto noteTerm = [&](Term term) {
    if (term.isVariable() && term.variable().index < task.arity)
      action.precondition.addOutput(term.variable());
  };
  auto noteRead = [&](Symbol symbol, ArrayRef<Term>) {
    if (const auto *predicate = symbol.as<PredicateId>())
      action.reads.push_back(*predicate);
  };
  forEachRead(task.precondition, noteRead);
  for (const Effect &effect : task.effects) {
    forEachRead(effect.when, noteRead);
    forEachTerm(effect.when, noteTerm);
    for (const Literal &literal : effect.literals())
      llvm::for_each(literal.args, noteTerm);
  }
  return action;
}

bool Relaxation::isStale(TaskId action, uint64_t time) {
  return llvm::any_of(compiled(action).reads,
                      [&](PredicateId read) { return changedAt[read] >= time; });
}

std::optional<Relaxation::Outcome> Relaxation::apply(TaskId action, ArrayRef<ObjectId> args,
                                                     Closure &closure,
                                                     function_ref<bool()> shouldStop) {
  World &world = interpreter.world;
  const Task &task = interpreter.model.tasks[action];
  Outcome outcome{++clock};
  std::vector<ObjectId> instances;
  size_t count = 0;
  Objects binding = bindingFor(task, args);
  if (!compiled(action).precondition.forEach(world, closure.truth(), binding.data(), [&] {
        instances.insert(instances.end(), binding.begin(), binding.begin() + task.arity);
        ++count;
        world.work += 4;
        return !shouldStop();
      }))
    return std::nullopt;

  outcome.mayRun = count != 0;
  for (size_t i = 0; i < count; ++i) {
    Writes writes = interpreter.writesOf(
        action, ArrayRef(instances).slice(i * task.arity, task.arity), closure.truth());
    for (FactId fact : writes.adds)
      if (closure.mayHold.set(fact, true))
        changedAt[world.facts().head(outcome.news.adds.emplace_back(fact))] = clock;
    for (FactId fact : writes.deletes)
      if (closure.mustHold.set(fact, false))
        changedAt[world.facts().head(outcome.news.deletes.emplace_back(fact))] = clock;
  }
  return shouldStop() ? std::nullopt : std::optional(std::move(outcome));
}

std::optional<Closure> Relaxation::close(function_ref<bool()> shouldStop) {
  Closure closure{interpreter.world.state(), interpreter.world.state()};
  if (World &world = interpreter.world; world.values()) {
    if (!trends)
      trends.emplace(world.model, world.allValues());
    closure.ranges = std::make_shared<Ranges>(world, *trends);
    world.work += world.values()->current().terms.size();
  }
  uint64_t start = clock;
  for (uint64_t before = None; before != clock;) {
    before = clock;
    for (TaskId id : actions.ids()) {
      if (interpreter.model.tasks[id].effects.empty())
        continue;
      uint64_t &appliedAt = compiled(id).appliedAt;
      if (appliedAt > start && !isStale(id, appliedAt))
        continue;
      std::optional<Outcome> outcome = apply(id, {}, closure, shouldStop);
      if (!outcome)
        return std::nullopt;
      appliedAt = outcome->time;
    }
  }
  return closure;
}

} // namespace hddl
