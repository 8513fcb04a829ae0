// Runs the search engine itself on the one relaxed state.
#include "Search/Chart/DeadEnds.h"

namespace hddl {

std::vector<GroundTaskId> DeadEnds::pendingTasks(const Chart &chart, const Item &item) {
  // Each costs a relaxed search, and the nearest ones are the likeliest to be lost.
  constexpr size_t MaxTasks = 256;
  std::vector<GroundTaskId> tasks;
  for (const Item *at = &item; at; at = chart.firstCaller(*at)) {
    for (const TaskCall &subtask :
         llvm::drop_begin(at->method().subtasks, at->dot + (at == &item ? 0 : 1))) {
      Objects args = valuesIn(subtask.args, chart.bindingOf(*at));
      if (!llvm::is_contained(args, ObjectId()) && tasks.size() < MaxTasks)
        tasks.push_back(workspace.tasks.intern(subtask.task, args));
    }
  }
  return tasks;
}

std::optional<DeadEnds::Lesson> DeadEnds::examine(const Chart &chart, const Item &item,
                                                  uint64_t workLimit) {
  StateId state = item.place.state();
  if (alive.contains(state) || workspace.world.work >= workLimit)
    return std::nullopt;
  workspace.world.restore(state);
  if (!relaxation)
    relaxation.emplace(workspace.interpreter);
  std::optional<Closure> closure = relaxation->close(workLimit);
  if (!closure)
    return std::nullopt;
  if (!workspace.interpreter.goalHolds(closure->truth()))
    return Lesson{std::move(*closure), {}, {}};

  // Methods may never offer an action that the closure has counted on. So it is narrowed to the
  // actions that the relaxed search gets to, until that rules out nothing more.
  Lesson lesson{std::move(*closure), {}, {}};
  Closure narrower;
  SearchSpace space;
  space.needsGoal = false;
  space.relaxation = lesson.closure.truth();
  space.veto = [&](TaskId action, ArrayRef<ObjectId> args) {
    narrower.add(workspace.interpreter.writesOf(action, args, lesson.closure.truth()));
    return false;
  };
  Chart relaxed(workspace, std::move(space));
  for (std::vector<GroundTaskId> tasks = pendingTasks(chart, item); true;) {
    narrower = {workspace.world.state(), workspace.world.state(), lesson.closure.ranges};
    relaxed.start(tasks, item.place, {.order = Tactics::Order::DepthFirst});
    SearchProgress progress = relaxed.run(workLimit);
    if (progress == SearchProgress::Exhausted) {
      lesson.task = tasks[relaxed.firstUnfinishedTask()];
      return lesson;
    }
    if (progress == SearchProgress::Paused || relaxed.run(workLimit) == SearchProgress::Paused)
      return std::nullopt;
    if (narrower.contains(lesson.closure)) {
      alive.insert(state);
      return std::nullopt;
    }
    lesson.closure = narrower;
    lesson.closedUnder = tasks;
  }
}

bool DeadEnds::learnFrom(const Chart &chart, uint64_t workLimit) {
  // Of the items in one state the first is kept: what dooms it dooms the most.
  std::vector<const Item *> path;
  for (const Item *item = chart.latestItem(); item && !item->place.isInPrefix();
       item = item->parent ? &chart[item->parent] : chart.firstCaller(*item)) {
    if (!path.empty() && path.back()->place == item->place)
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

bool DeadEnds::isHopeless(const Chart &chart, const Item &item) {
  if (lessons.empty() || item.place.isInPrefix())
    return false;
  auto isPending = [&](const Lesson &lesson) {
    for (const TaskCall &subtask : llvm::drop_begin(item.method().subtasks, item.dot)) {
      GroundTaskId task =
          workspace.tasks.find(subtask.task, valuesIn(subtask.args, chart.bindingOf(item)));
      if (task == lesson.task)
        return true;
      if (!lesson.closedUnder.empty() && !llvm::is_contained(lesson.closedUnder, task))
        break;
    }
    return false;
  };
  return llvm::any_of(lessons, [&](const Lesson &lesson) {
    return (!lesson.task || isPending(lesson)) && lesson.closure.contains(workspace.world);
  });
}

} // namespace hddl
