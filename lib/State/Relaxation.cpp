// Repeats an action's join only when a predicate that it reads has changed.
#include "State/Relaxation.h"

namespace hddl {

Relaxation::Relaxation(Interpreter &interpreter)
    : interpreter(interpreter), changedAt(interpreter.model.predicates.size()) {
  for (TaskId id : interpreter.model.tasks.ids()) {
    const Task &task = interpreter.model.tasks[id];
    if (task.effects.empty())
      continue;
    Action &action = actions.emplace_back(Action{id, Condition(task), {}});
    action.precondition.require(task.precondition);
    auto noteTerms = [&](ArrayRef<Term> terms) {
      for (Term term : terms)
        if (term.isVariable() && term.variable().index < task.arity)
          action.precondition.addOutput(term.variable());
    };
    auto noteRead = [&](const Formula &part) {
      if (part.predicate)
        action.reads.push_back(part.predicate);
    };
    task.precondition.walk(noteRead);
    for (const Effect &effect : task.effects) {
      effect.when.walk(noteRead);
      effect.when.walk([&](const Formula &part) { noteTerms(part.terms); });
      for (const Literal &literal : effect.literals)
        noteTerms(literal.args);
    }
  }
}

bool Relaxation::apply(Action &action, Closure &closure, function_ref<bool()> shouldStop) {
  World &world = interpreter.world;
  const Task &task = interpreter.model.tasks[action.id];
  action.appliedAt = ++clock;
  std::vector<ObjectId> instances;
  size_t count = 0;
  Objects binding = bindingFor(task);
  if (!action.precondition.forEach(world, closure.truth(), binding.data(), [&] {
        instances.insert(instances.end(), binding.begin(), binding.begin() + task.arity);
        ++count;
        world.work += 4;
        return !shouldStop();
      }))
    return false;

  for (size_t i = 0; i < count; ++i) {
    Writes writes = interpreter.writesOf(
        action.id, ArrayRef(instances).slice(i * task.arity, task.arity), closure.truth());
    for (FactId fact : writes.adds)
      if (closure.mayHold.set(fact, true))
        changedAt[world.facts().head(fact)] = clock;
    for (FactId fact : writes.deletes)
      if (closure.mustHold.set(fact, false))
        changedAt[world.facts().head(fact)] = clock;
  }
  return !shouldStop();
}

std::optional<Closure> Relaxation::close(function_ref<bool()> shouldStop) {
  Closure closure{interpreter.world.state(), interpreter.world.state()};
  uint64_t start = clock;
  for (uint64_t before = None; before != clock;) {
    before = clock;
    for (Action &action : actions) {
      bool isStale = action.appliedAt <= start || llvm::any_of(action.reads, [&](PredicateId read) {
                       return changedAt[read] >= action.appliedAt;
                     });
      if (isStale && !apply(action, closure, shouldStop))
        return std::nullopt;
    }
  }
  return closure;
}

} // namespace hddl
