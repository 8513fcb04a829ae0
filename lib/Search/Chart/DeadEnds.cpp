// Runs the search engine itself on the one relaxed state.
#include "Search/Chart/DeadEnds.h"

namespace hddl {

std::vector<GroundTaskId> DeadEnds::pendingTasks(const Search &search, uint32_t id) {
  constexpr size_t MaxTasks = 256;
  std::vector<GroundTaskId> tasks;
  for (unsigned skip = 0; id != None; id = search.firstCaller(search.item(id)), skip = 1) {
    const Search::Item &item = search.item(id);
    for (const TaskCall &subtask : llvm::drop_begin(item.rule->method->subtasks, item.dot + skip)) {
      Objects args = valuesIn(subtask.args, search.bindingOf(item));
      if (!llvm::is_contained(args, ObjectId()) && tasks.size() < MaxTasks)
        tasks.push_back(workspace.tasks.intern(subtask.task, args));
    }
  }
  return tasks;
}

std::optional<DeadEnds::Lesson> DeadEnds::examine(const Search &search, uint32_t item,
                                                  uint64_t workLimit) {
  StateId state = search.stateOf(search.item(item));
  if (alive.contains(state) || workspace.world.work >= workLimit)
    return std::nullopt;
  workspace.world.restore(state);
  std::optional<Closure> closure = relaxation.close(workLimit);
  if (!closure)
    return std::nullopt;
  if (!workspace.interpreter.goalHolds(closure->truth()))
    return Lesson{std::move(*closure), {}, {}};

  // Methods may never offer an action that the closure has counted on. So it is narrowed to the
  // actions that the relaxed search gets to, until that rules out nothing more.
  Lesson lesson{std::move(*closure), {}, {}};
  Closure narrower;
  SearchOptions options;
  options.order = SearchOptions::Order::DepthFirst;
  options.needsGoal = false;
  options.relaxation = lesson.closure.truth();
  options.veto = [&](TaskId action, ArrayRef<ObjectId> args) {
    narrower.add(workspace.interpreter.writesOf(action, args, lesson.closure.truth()));
    return false;
  };
  Search relaxed(workspace, std::move(options));
  for (std::vector<GroundTaskId> tasks = pendingTasks(search, item); true;) {
    narrower = {workspace.world.state(), workspace.world.state()};
    relaxed.start(tasks, state);
    Search::Progress progress = relaxed.run(workLimit);
    if (progress == Search::Progress::Exhausted) {
      lesson.task = tasks[relaxed.firstUnfinishedTask()];
      return lesson;
    }
    if (progress == Search::Progress::Paused || relaxed.run(workLimit) == Search::Progress::Paused)
      return std::nullopt;
    if (narrower.contains(lesson.closure)) {
      alive.insert(state);
      return std::nullopt;
    }
    lesson.closure = narrower;
    lesson.closedUnder = tasks;
  }
}

bool DeadEnds::learnFrom(const Search &search, uint64_t workLimit) {
  // Of the items in one state the first is kept: what dooms it dooms the most.
  std::vector<uint32_t> path;
  for (uint32_t id = search.latestItem(); id != None && search.stateOf(search.item(id));) {
    const Search::Item &item = search.item(id);
    if (!path.empty() && search.item(path.back()).place == item.place)
      path.pop_back();
    path.push_back(id);
    id = item.previous != None ? item.previous : search.firstCaller(item);
  }
  if (path.empty())
    return false;
  std::reverse(path.begin(), path.end());

  std::optional<Lesson> lesson = examine(search, path.front(), workLimit);
  if (!lesson && (lesson = examine(search, path.back(), workLimit))) {
    for (size_t living = 0, dead = path.size() - 1; living + 1 < dead;) {
      size_t middle = (living + dead) / 2;
      std::optional<Lesson> earlier = examine(search, path[middle], workLimit);
      (earlier ? dead : living) = middle;
      if (earlier)
        lesson = std::move(earlier);
    }
  }
  if (lesson)
    lessons.push_back(std::move(*lesson));
  return lesson.has_value();
}

bool DeadEnds::isHopeless(const Search &search, uint32_t id) {
  const Search::Item &item = search.item(id);
  if (!search.stateOf(item))
    return false;
  auto isPending = [&](const Lesson &lesson) {
    for (const TaskCall &subtask : llvm::drop_begin(item.rule->method->subtasks, item.dot)) {
      GroundTaskId task =
          workspace.tasks.find(subtask.task, valuesIn(subtask.args, search.bindingOf(item)));
      if (task == lesson.task)
        return true;
      if (!lesson.closedUnder.empty() && !llvm::is_contained(lesson.closedUnder, task))
        break;
    }
    return false;
  };
  return llvm::any_of(lessons, [&](const Lesson &lesson) {
    return (!lesson.task || isPending(lesson)) && lesson.closure.contains(workspace.world.state());
  });
}

} // namespace hddl
