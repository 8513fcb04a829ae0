// Runs a search in slices, and looks for dead ends when it struggles.
#include "Search/Planner.h"

#include "Search/DeadEnds.h"
#include "Semantics/History.h"

namespace hddl {

StringRef nameOf(Verdict verdict) {
  return verdict == Verdict::Solved       ? "solved"
         : verdict == Verdict::Unsolvable ? "unsolvable"
                                          : "limit";
}

class Planner::Worker {
public:
  explicit Worker(const PlanningTask &task)
      : task(task), workspace(*task.model, task.execution,
                              task.earlier ? task.earlier->tasks : GroundTaskTable()),
        world(workspace.world), start(world.initialState()) {
    SearchOptions options;
    if (task.execution) {
      history.emplace(workspace.interpreter, *task.earlier, *task.execution);
      prefix = {ArrayRef(task.earlier->actions).take_front(task.execution->executed),
                history->states, task.endsWithPrefix};
      options.prefix = &prefix;
      start = history->current();
    }
    if (task.guideFrom != None)
      options.guide = &guide.emplace(*task.earlier);
    if (task.veto)
      options.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return this->task.veto(action, args, world);
      };
    search.emplace(workspace, options).startAtRoot(start, task.guideFrom);
  }

  std::optional<PlanningResult> advance() {
    Search::Progress progress = search->run(world.work + 100000);
    if (progress == Search::Progress::Exhausted)
      return PlanningResult{Verdict::Unsolvable, {}};
    if (progress == Search::Progress::Found) {
      PlanningResult result{Verdict::Solved, {}};
      result.plan.nodes = search->extractTree();
      result.plan.tasks = std::move(workspace.tasks);
      result.plan.linkSubtrees(*task.model);
      result.plan.listActions();
      return result;
    }
    if (world.work < nextLook)
      return std::nullopt;
    if (!deadEnds)
      deadEnds.emplace(workspace);
    if (deadEnds->learnFrom(*search, world.work + patience)) {
      search->options.advisors = {&*deadEnds};
      search->startAtRoot(start, task.guideFrom);
    }
    patience *= 2;
    nextLook = world.work + patience;
    return std::nullopt;
  }

private:
  const PlanningTask &task;
  Workspace workspace;
  World &world;
  StateId start;
  std::optional<History> history;
  Prefix prefix;
  std::optional<Guide> guide;
  std::optional<Search> search;
  std::optional<DeadEnds> deadEnds;
  uint64_t patience = 200000, nextLook = patience;
};

Planner::Planner(PlanningTask task, SearchSettings settings)
    : task(std::move(task)), settings(settings) {
  workers.push_back(std::make_unique<Worker>(this->task));
}
Planner::~Planner() = default;

std::optional<PlanningResult> Planner::advance() {
  if (settings.limits->reached())
    return PlanningResult();
  return workers.front()->advance();
}

PlanningResult Planner::finish() {
  while (true)
    if (std::optional<PlanningResult> result = advance())
      return std::move(*result);
}

} // namespace hddl
