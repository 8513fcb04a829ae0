// Puts the chart together with the advisors and the estimate that a recipe names.
#include "Search/Chart/ChartEngine.h"

#include "Execution/History.h"
#include "Search/Chart/CostBounds.h"
#include "Search/Chart/DeadEnds.h"
#include "Search/Chart/Lookahead.h"
#include "Search/Chart/MeansEnds.h"
#include "Search/Chart/RelaxedCosts.h"
#include "Search/Chart/Shortcuts.h"
#include "Support/Tuning.h"

namespace hddl {

namespace {

using Estimate = ChartRecipe::Estimate;

class ChartEngine final : public Engine {
public:
  ChartEngine(const PlanningTask &task, const SearchSettings &settings, const ChartRecipe &recipe)
      : task(task), settings(settings), recipe(recipe),
        workspace(*task.model, task.execution,
                  task.earlier ? task.earlier->tasks : GroundTaskTable()),
        world(workspace.world), chart(workspace, makeSpace()), tactics(makeTactics()),
        runLength(tuning::FirstRunTurns * settings.slice), runEnd(runLength) {
    restart();
  }

  Turn takeTurn(const TurnLimits &limits) override {
    uint64_t before = world.work;
    SearchProgress progress = chart.run(before + settings.slice, limits.costBound);
    Turn turn;
    if (progress == SearchProgress::Found)
      turn.plan = chart.extractPlan();
    // Only an admissible order keeps the cheapest way to each state. The others keep the first.
    bool hasEnded = progress != SearchProgress::Paused;
    turn.isProof = task.minimizesCost ? hasEnded && recipe.estimate == Estimate::LowerBound
                                      : progress == SearchProgress::Exhausted;
    turn.retires = progress == SearchProgress::Exhausted && !recipe.restarts;

    bool isFree = !hasEnded && isForced();
    if (isFree)
      runEnd += settings.slice;
    else if (hasEnded ? task.minimizesCost && recipe.restarts : world.work >= runEnd)
      endRun();
    turn.work = isFree ? 0 : world.work - before + 1;
    if (!task.minimizesCost) {
      turn.tasksDone = chart.firstUnfinishedTask();
      turn.goalsMet = lookahead ? lookahead->mostGoalsMet() : 0;
    }
    settings.limits->steps += world.work - before;
    return turn;
  }

private:
  SearchSpace makeSpace() {
    SearchSpace space;
    if (task.execution) {
      history.emplace(workspace.interpreter, *task.earlier, *task.execution);
      assert(!history->misfit);
      prefix = {ArrayRef(task.earlier->actions).take_front(task.execution->executed),
                history->states, task.endsWithPrefix};
      space.prefix = &prefix;
    }
    if (task.veto)
      space.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return task.veto(action, args, world);
      };
    if (recipe.estimate == Estimate::MeansEnds)
      space.actionCost = [](TaskId, ArrayRef<ObjectId>, const Writes &) { return 0.0; };
    if (task.minimizesCost && task.model->hasCosts)
      space.actionCost = [](TaskId, ArrayRef<ObjectId>, const Writes &writes) {
        return writes.cost;
      };
    return space;
  }

  Tactics makeTactics() {
    const Hierarchy &hierarchy = workspace.rules(task.execution != nullptr).hierarchy;
    Tactics result;
    result.order = recipe.order;
    result.prefersLongMethods = recipe.prefersLongMethods;
    result.seeksNovelty = recipe.order == Tactics::Order::ShortDetours;
    result.depthBound = recipe.deepens ? 1 : None;
    result.commits = recipe.aims;
    if (recipe.aims || recipe.estimate == Estimate::MeansEnds)
      result.shortcuts = &shortcuts.emplace(*task.model, hierarchy);
    if (recipe.restarts)
      result.seed = Random(settings.seed).next();
    if (task.guideFrom != None)
      result.guide = &guide.emplace(*task.earlier);
    // Relaxed costs see all that the lookahead would.
    if (recipe.estimate != Estimate::RelaxedCosts)
      result.advisors.push_back(&lookahead.emplace(workspace, hierarchy));
    if (recipe.seeksDeadEnds)
      result.advisors.push_back(&deadEnds.emplace(workspace));

    if (recipe.estimate == Estimate::RelaxedCosts)
      estimator = std::make_unique<RelaxedCosts>(world, hierarchy);
    else if (recipe.estimate == Estimate::LowerBound)
      estimator = std::make_unique<CostBounds>(*task.model, hierarchy);
    result.estimator = recipe.estimate == Estimate::OpenGoals ? &*lookahead : estimator.get();
    if (recipe.estimate == Estimate::MeansEnds) {
      result.estimator = &meansEnds.emplace(world, workspace.rules(task.execution != nullptr));
      result.advisors.push_back(&*meansEnds);
      result.carriedShare = tuning::NestingCarriedShare;
      result.seeksNovelty = true;
    }
    return result;
  }

  void restart() {
    chart.startAtRoot(history ? prefix.stateAt(0) : SearchState(world.initialState()), tactics,
                      task.guideFrom);
  }

  /// Without choices, or along the prefix, every recipe does the same: so one goes on alone. But
  /// with numbers, a loop without choices may never end.
  bool isForced() const {
    const Item *latest = chart.latestItem();
    return recipe.seeksDeadEnds && ((chart.backlog() <= tuning::FewChoices && !world.values()) ||
                                    (latest && latest->at.isInPrefix()));
  }

  /// Runs grow geometrically, so that in the end one is long enough for a whole search.
  void endRun() {
    if (recipe.restarts) {
      tactics.seed = Random(*tactics.seed).next();
      restart();
      runLength += runLength / 4 + 1;
    } else if (deadEnds) {
      uint64_t budget = tuning::LeastDeadEndWork +
                        std::min(2 * runLength, tuning::GenerousDeadEndWork + runLength / 4);
      if (deadEnds->learnFrom(chart, world.work + budget))
        restart();
      runLength *= 2;
    }
    runEnd = world.work + runLength;
  }

  const PlanningTask &task;
  const SearchSettings settings;
  const ChartRecipe recipe;
  Workspace workspace;
  World &world;
  std::optional<History> history;
  Prefix prefix;
  std::optional<Guide> guide;
  std::optional<Shortcuts> shortcuts;
  std::optional<MeansEnds> meansEnds;
  std::optional<Lookahead> lookahead;
  std::optional<DeadEnds> deadEnds;
  std::unique_ptr<Estimator> estimator;
  Chart chart;
  Tactics tactics;
  /// A run is the work between two restarts, or two looks for dead ends.
  uint64_t runLength;
  uint64_t runEnd;
};

} // namespace

EngineType chartEngine(const ChartRecipe &recipe) {
  return engineType<ChartEngine>(HasNumbers | HasVeto | HasPrefix | EndsWithPrefix | HasCostBound,
                                 recipe);
}

} // namespace hddl
