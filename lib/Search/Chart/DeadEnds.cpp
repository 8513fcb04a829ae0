// Runs the search engine itself on the one relaxed state.
#include "Search/Chart/DeadEnds.h"

#include "Support/Tuning.h"

namespace hddl {

std::vector<GroundTaskId> DeadEnds::pendingTasks(const Chart &chart, const Item &item,
                                                 bool &isAll) {
  std::vector<GroundTaskId> tasks;
  for (const Item *at = &item; at; at = chart.firstCaller(*at)) {
    for (const TaskCall &subtask :
         llvm::drop_begin(at->method().subtasks, at->dot + (at == &item ? 0 : 1))) {
      Objects args = valuesIn(subtask.args, chart.bindingOf(*at));
      if (!llvm::is_contained(args, ObjectId()) && tasks.size() < tuning::MaxDeadEndTasks)
        tasks.push_back(workspace.tasks.intern(subtask.task, args));
      else
        isAll = false;
    }
  }
  return tasks;
}

/// With every action that can run, whether a method offers it or not. That is quick, and the lesson
/// holds whatever tasks come first.
std::optional<DeadEnds::Lesson>
DeadEnds::examineFreely(SearchState at, ArrayRef<GroundTaskId> tasks, uint64_t workLimit) {
  workspace.world.restore(at.state());
  ranges = nullptr;
  if (!relaxation)
    relaxation.emplace(workspace.interpreter);
  std::optional<Closure> closure = relaxation->close(workLimit);
  if (!closure)
    return std::nullopt;
  ranges = closure->ranges;
  if (!workspace.interpreter.goalHolds(closure->truth()))
    return Lesson{std::move(*closure), {}, {}};
  Chart relaxed(workspace, {.needsGoal = false, .relaxation = closure->truth()});
  relaxed.start(tasks, at, {.order = Tactics::Order::DepthFirst});
  if (relaxed.run(workLimit) != SearchProgress::Exhausted)
    return std::nullopt;
  return Lesson{std::move(*closure), tasks[relaxed.firstUnfinishedTask()], {}};
}

/// The closure starts as the state, and grows only by the actions that the tasks get to.
std::optional<DeadEnds::Lesson> DeadEnds::examineTasks(SearchState at, ArrayRef<GroundTaskId> tasks,
                                                       uint64_t workLimit) {
  World &world = workspace.world;
  world.restore(at.state());
  Closure closure{world.state(), world.state()};
  closure.ranges = ranges;
  SearchSpace space{.needsGoal = false, .relaxation = closure.truth()};
  space.veto = [&](TaskId action, ArrayRef<ObjectId> args) {
    closure.add(workspace.interpreter.writesOf(action, args, closure.truth()));
    return false;
  };
  Chart relaxed(workspace, std::move(space));
  for (Closure before; true;) {
    before = closure;
    relaxed.start(tasks, at, {.order = Tactics::Order::DepthFirst});
    SearchProgress progress = relaxed.run(workLimit);
    bool mayEnd = progress == SearchProgress::Found;
    // A greater closure would allow all that this one does.
    if (mayEnd && workspace.interpreter.goalHolds(closure.truth())) {
      alive.insert(at.state());
      return std::nullopt;
    }
    if ((mayEnd ? relaxed.run(workLimit) : progress) == SearchProgress::Paused)
      return std::nullopt;
    if (!before.contains(closure))
      continue;
    if (mayEnd)
      return Lesson{std::move(closure), {}, tasks.vec()};
    ArrayRef<GroundTaskId> reached = tasks.take_front(relaxed.firstUnfinishedTask() + 1);
    return Lesson{std::move(closure), reached.back(), reached.vec()};
  }
}

std::optional<DeadEnds::Lesson> DeadEnds::examine(const Chart &chart, const Item &item,
                                                  uint64_t workLimit) {
  uint64_t work = workspace.world.work;
  if (alive.contains(item.at.state()) || work >= workLimit)
    return std::nullopt;
  bool isAll = true;
  std::vector<GroundTaskId> tasks = pendingTasks(chart, item, isAll);
  std::optional<Lesson> lesson = examineFreely(item.at, tasks, work + (workLimit - work) * 2 / 3);
  if (lesson || tasks.empty())
    return lesson;
  lesson = examineTasks(item.at, tasks, workLimit);
  // One that cannot be applied here would be learned again and again.
  workspace.world.restore(item.at.state());
  return lesson && (lesson->task || (isAll && applies(*lesson, chart, item))) ? lesson
                                                                              : std::nullopt;
}

bool DeadEnds::learnFrom(const Chart &chart, uint64_t workLimit) {
  // Of the items in one state the first is kept: what dooms it dooms the most.
  std::vector<const Item *> path;
  for (const Item *item = chart.latestItem(); item && !item->at.isInPrefix();
       item = item->parent ? &chart[item->parent] : chart.firstCaller(*item)) {
    if (!path.empty() && path.back()->at == item->at)
      path.pop_back();
    path.push_back(item);
  }
  if (path.empty())
    return false;
  std::reverse(path.begin(), path.end());

  std::optional<Lesson> lesson = examine(chart, *path.front(), workLimit);
  if (!lesson && (lesson = examine(chart, *path.back(), workLimit))) {
    for (size_t living = 0, dead = path.size() - 1; living + 1 < dead;) {
      size_t middle = (living + dead) / 2;
      std::optional<Lesson> earlier = examine(chart, *path[middle], workLimit);
      (earlier ? dead : living) = middle;
      if (earlier)
        lesson = std::move(earlier);
    }
  }
  if (lesson)
    lessons.push_back(std::move(*lesson));
  return lesson.has_value();
}

/// A call may get more callers, with other tasks to follow. So only its own tasks count, unless no
/// method has it before another subtask: then all that can follow is the initial network.
bool DeadEnds::applies(const Lesson &lesson, const Chart &chart, const Item &item) {
  if (!lesson.task && lesson.closedUnder.empty())
    return true;
  auto isCovered = [&](GroundTaskId task) {
    return lesson.closedUnder.empty() || llvm::is_contained(lesson.closedUnder, task);
  };
  auto taskOf = [&](const TaskCall &subtask, const ObjectId *binding) {
    return workspace.tasks.find(subtask.task, valuesIn(subtask.args, binding));
  };
  for (const TaskCall &subtask : llvm::drop_begin(item.method().subtasks, item.dot)) {
    GroundTaskId task = taskOf(subtask, chart.bindingOf(item));
    if (task && task == lesson.task)
      return true;
    if (!isCovered(task))
      return false;
  }
  if (lesson.task || item.call == RootCall)
    return !lesson.task;
  const Method &network = workspace.model.network;
  const Item &caller = *chart.firstCaller(item);
  return caller.rule->id == RootMethod && network.arity == 0 &&
         endsItsMethods(caller.nextSubtask().task) &&
         llvm::all_of(llvm::drop_begin(network.subtasks),
                      [&](const TaskCall &subtask) { return isCovered(taskOf(subtask, nullptr)); });
}

/// Whether nothing follows the task in any method, nor follows the tasks of those methods.
bool DeadEnds::endsItsMethods(TaskId task) {
  const Model &model = workspace.model;
  if (isFollowed.empty()) {
    isFollowed.resize(model.tasks.size());
    for (bool isStable = false; !std::exchange(isStable, true);)
      for (const Method &method : model.methods)
        for (const TaskCall &subtask : method.subtasks)
          if (!isFollowed[subtask.task.index] &&
              (&subtask != &method.subtasks.back() || isFollowed[method.head.task.index])) {
            isFollowed.set(subtask.task.index);
            isStable = false;
          }
  }
  return !isFollowed[task.index];
}

bool DeadEnds::isHopeless(const Chart &chart, const Item &item) {
  return !item.at.isInPrefix() && llvm::any_of(lessons, [&](const Lesson &lesson) {
    return applies(lesson, chart, item) && lesson.closure.contains(workspace.world);
  });
}

} // namespace hddl
