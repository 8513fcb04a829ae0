// The wording of `hddl-plan --explain`.
#include "Explain/Unsolvable.h"

#include "Explain/Obstacles.h"
#include "IR/Printer.h"
#include "State/Interpreter.h"
#include "Support/Diagnostics.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

static std::string describeRemedy(const Model &model, const Obstacle &obstacle) {
  SmallVector<std::string> parts;
  for (const FactChange &change : obstacle.remedy)
    parts.push_back((change.isAdded ? "add " : "remove ") +
                    spell(model, model.predicates[change.predicate].name, change.args));
  for (FunctionValueId term : obstacle.newValues.terms.ids())
    parts.push_back("set " + spell(model, obstacle.newValues, term) + " to " +
                    obstacle.newValues.numbers[term].str());
  return llvm::join(parts, ", ");
}

static void tellObstacle(raw_ostream &os, const Model &model, const Obstacle &obstacle) {
  SmallVector<std::string> names;
  for (Symbol suspect : obstacle.suspects)
    names.push_back("'" + model.declarationOf(suspect).name + "'");
  os << (obstacle.task.empty() ? "The tasks can be done, but not so that the goal holds.\n"
                               : "The task " + obstacle.task + " cannot be done.\n");
  os << "There would be a plan but for the conditions on " << llvm::join(names, " and ")
     << ". In it:\n  " << obstacle.step << ": " << obstacle.unmet << '\n';
  if (obstacle.isStatic)
    os << "  no action changes that\n";
  else if (!obstacle.cause.empty())
    os << "  " << obstacle.cause << '\n';
  if (obstacle.isMirrored)
    os << "There is a plan if each initial fact of " << names.front()
       << " has its arguments swapped, so they may be in the wrong order there or in a "
          "condition.\n";
  if (obstacle.remedySize() != 0)
    os << "This change to the initial state gives a plan of "
       << counted(obstacle.planLength, "action") << ": " << describeRemedy(model, obstacle)
       << ".\n";
  else if (!obstacle.isMirrored)
    os << "No small change to the initial state was found that gives a plan.\n";
}

/// Whether each task has a finite tree, arguments and conditions aside.
static IdVector<TaskId, char> findRefinable(const Model &model, const TypeIndex &types) {
  IdVector<TaskId, char> isRefinable;
  for (const Task &task : model.tasks)
    isRefinable.push_back(task.isAction ? 1 : 0);
  for (bool hasGrown = true; std::exchange(hasGrown, false);)
    for (const Method &method : model.methods)
      if (isRefinable[method.head.task] == 0 && hasInstances(method, types) &&
          llvm::all_of(method.subtasks,
                       [&](const TaskCall &each) { return isRefinable[each.task]; })) {
        isRefinable[method.head.task] = 1;
        hasGrown = true;
      }
  return isRefinable;
}

static bool tellIfEmptyType(raw_ostream &os, const Model &model, const TypeIndex &types,
                            const Method &method) {
  for (const Variable &parameter : method.parameters())
    if (types.members(parameter.type).empty()) {
      os << "  " << describeMethod(method) << " needs an object of type '"
         << model.types[parameter.type].name << "' for " << parameter.name
         << ", and there is none\n";
      return true;
    }
  return false;
}

/// Follows the first method of each task that has no tree, down to the reason.
static void tellWhyHopeless(raw_ostream &os, const Model &model, TaskId task) {
  TypeIndex types(model);
  if (tellIfEmptyType(os, model, types, model.network))
    return;
  IdVector<TaskId, char> isRefinable = findRefinable(model, types);
  if (isRefinable[task] != 0) {
    os << "  in each of its decompositions, a type, a constant or an equality does not fit\n";
    return;
  }
  auto methods = model.methodsByTask();
  for (SmallVector<TaskId> path; !llvm::is_contained(path, task);) {
    path.push_back(task);
    if (methods[task].empty()) {
      os << "  the task '" << model.tasks[task].name << "' has no method\n";
      return;
    }
    const Method &method =
        model.methods[*llvm::max_element(methods[task], [&](MethodId a, MethodId b) {
          return hasInstances(model.methods[a], types) && !hasInstances(model.methods[b], types);
        })];
    if (tellIfEmptyType(os, model, types, method))
      return;
    task = llvm::find_if(method.subtasks, [&](const TaskCall &each) {
             return isRefinable[each.task] == 0;
           })->task;
    os << "  " << describeMethod(method) << " needs the task '" << model.tasks[task].name << "'\n";
  }
  os << "  no method ends that recursion\n";
}

void explainUnsolvable(raw_ostream &os, const Model &model, SearchSettings settings) {
  constexpr size_t MaxOthers = 2;
  Obstacles obstacles = findObstacles(model, settings);
  if (const TaskCall *task = obstacles.hopelessTask) {
    os << "The task "
       << spell(model, model.tasks[task->task].name,
                valuesIn(task->args, bindingFor(model.network).data()))
       << " cannot be done, whatever the state:\n";
    tellWhyHopeless(os, model, task->task);
  } else if (obstacles.isStructural) {
    os << "Whatever the state, no objects fit the parameters of the initial tasks, their "
          "constraints and the goal together.\n";
  } else if (obstacles.all.empty()) {
    os << "A short search found no condition that is to blame.\n";
  } else {
    tellObstacle(os, model, obstacles.all.front());
    std::vector<std::string> told = {describeRemedy(model, obstacles.all.front())};
    for (const Obstacle &other : ArrayRef(obstacles.all).drop_front().take_front(MaxOthers))
      if (std::string remedy = describeRemedy(model, other);
          !remedy.empty() && other.remedySize() <= obstacles.all.front().remedySize() &&
          !llvm::is_contained(told, remedy))
        os << "Another change that gives a plan: " << told.emplace_back(remedy) << ".\n";
  }
}

} // namespace hddl
