// Other tasks may run in between, so of what subtasks need only the static part can be asked for.
#include "Search/Progression/Instances.h"

namespace hddl {

Instances::Instances(Interpreter &interpreter, const Hierarchy &hierarchy)
    : interpreter(interpreter), model(interpreter.model), needs(model, hierarchy),
      methods(model.methods.size() + 1) {}

Instances::Compiled &Instances::compiled(MethodId id) {
  std::unique_ptr<Compiled> &slot = id == RootMethod ? methods.back() : methods[id.index];
  if (slot)
    return *slot;
  const Method &method = model.method(id);
  const World &world = interpreter.world;
  Compiled &own =
      *(slot = std::make_unique<Compiled>(Compiled{Condition(method), Condition(method)}));
  own.isViable = hasInstances(method, world.types) && needs.isRefinable(method);
  if (!own.isViable)
    return own;

  for (const Formula *formula : {&method.precondition, &method.constraints}) {
    own.applies.require(*formula);
    own.dependsOnState |= world.dependsOnState(*formula);
  }
  for (const TaskCall &subtask : method.subtasks) {
    for (Term arg : subtask.args)
      if (arg.isVariable())
        own.applies.addOutput(arg.variable());
    for (const Literal &need : needs.of(subtask.task))
      if (!world.isFluent(need.predicate))
        own.applies.require({need.predicate, need.positive, substitute(need.args, subtask.args)});
  }
  own.begins = own.applies;
  if (method.isTotallyOrdered && !method.subtasks.empty())
    if (const TaskCall &first = method.subtasks.front(); model.tasks[first.task].isAction)
      for (const Literal &need : needs.of(first.task))
        own.begins.require({need.predicate, need.positive, substitute(need.args, first.args)});
  return own;
}

bool Instances::forEach(MethodId id, ArrayRef<ObjectId> args, bool runsAtOnce, uint64_t from,
                        uint64_t to, function_ref<void(ArrayRef<GroundTaskId>)> visit) {
  const Method &method = model.method(id);
  World &world = interpreter.world;
  Compiled &own = compiled(id);
  Objects binding = bindingFor(method);
  world.work += 2;
  if (!own.isViable || !world.types.unify(method, method.head.args, args, binding.data()))
    return false;
  uint64_t number = 0;
  SmallVector<GroundTaskId, 8> subtasks;
  Condition &guard = runsAtOnce ? own.begins : own.applies;
  return !guard.forEach(world, interpreter.now(), binding.data(), [&] {
    ++number;
    if (number <= from || number > to)
      return number <= to;
    subtasks.clear();
    for (const TaskCall &subtask : method.subtasks) {
      Objects values = valuesIn(subtask.args, binding.data());
      if (!world.types.fits(model.tasks[subtask.task], values))
        return true;
      subtasks.push_back(tasks.intern(subtask.task, values));
    }
    visit(subtasks);
    return true;
  });
}

} // namespace hddl
