// Puts the engine together with the advisors and the estimate that a recipe names.
#include "Search/Chart/ChartEngine.h"

#include "Execution/History.h"
#include "Ground/Ground.h"
#include "Passes/Rewrite.h"
#include "Search/Chart/CostBounds.h"
#include "Search/Chart/DeadEnds.h"
#include "Search/Chart/Lookahead.h"
#include "Search/Chart/RelaxedCosts.h"

namespace hddl {

using Estimate = Recipe::Estimate;

struct Worker::State {
  /// For a search on the ground model.
  std::optional<Model> ground;
  PlanMap map;

  std::optional<Workspace> workspace;
  std::optional<History> history;
  Prefix prefix;
  StateId start;
  std::optional<Guide> guide;
  std::optional<Lookahead> lookahead;
  std::optional<RelaxedCosts> relaxedCosts;
  std::optional<CostBounds> costBounds;
  std::optional<DeadEnds> deadEnds;
  std::optional<Search> search;
  /// The length of the run before the next restart or look for dead ends, and when it ends.
  uint64_t patience = 0;
  uint64_t reconsiderAt = 0;
};

Worker::Worker(const PlanningTask &task, const SearchSettings &settings, Recipe recipe)
    : recipe(recipe), task(task), settings(settings), groundingBudget(20 * settings.slice) {
  hasRetired = recipe.grounds && (task.veto || task.endsWithPrefix);
}

Worker::~Worker() = default;

void Worker::addAdvice(const Hierarchy &hierarchy, SearchOptions &options) {
  State &own = *state;
  Workspace &workspace = *own.workspace;
  if (!own.ground)
    options.advisors.push_back(&own.lookahead.emplace(workspace, hierarchy));
  if (recipe.estimate == Estimate::RelaxedCosts) {
    options.estimate =
        std::bind_front(&RelaxedCosts::estimate, &own.relaxedCosts.emplace(workspace, hierarchy));
  } else if (recipe.estimate == Estimate::LowerBound) {
    options.estimate =
        std::bind_front(&CostBounds::estimate, &own.costBounds.emplace(workspace.model, hierarchy));
    options.estimatesCost = true;
  } else if (recipe.estimate == Estimate::OpenGoals) {
    options.estimate = std::bind_front(&Lookahead::estimate, &*own.lookahead);
  }
}

/// Grounding cannot be paused, so it is tried with a budget that grows from one attempt to the
/// next.
bool Worker::setUp() {
  state = std::make_unique<State>();
  State &own = *state;
  const Execution *execution = task.execution;
  if (recipe.grounds) {
    constexpr uint64_t MaxBudget = 200'000'000;
    Model &model = own.ground.emplace(*task.model);
    own.map =
        execution ? rewriteForRepair(model, *task.earlier, *execution) : PlanMap::identity(model);
    uint64_t spent = 0;
    std::optional<PlanMap> map = prepareAndGround(model, [&](uint64_t done) {
      return (spent = done) > groundingBudget || isUnneeded || settings.limits->reached();
    });
    work += spent + settings.slice;
    if (!map) {
      hasRetired = (groundingBudget *= 4) > MaxBudget;
      state.reset();
      return false;
    }
    own.map = map->after(own.map);
    execution = nullptr;
  }

  Workspace &workspace =
      own.workspace.emplace(own.ground ? *own.ground : *task.model, execution,
                            task.earlier && !own.ground ? task.earlier->tasks : GroundTaskTable());
  World &world = workspace.world;
  SearchOptions options;
  options.order = recipe.order;
  options.prefersLongMethods = recipe.prefersLongMethods;
  options.seeksNovelty = recipe.order == SearchOptions::Order::ShortDetours;
  options.depthBound = recipe.deepens ? 1 : None;
  if (recipe.restarts)
    options.seed = Random(settings.seed + recipe.startsAfter).next();
  own.start = world.initialState();
  if (execution) {
    own.history.emplace(workspace.interpreter, *task.earlier, *execution);
    own.prefix = {ArrayRef(task.earlier->actions).take_front(execution->executed),
                  own.history->states, task.endsWithPrefix};
    options.prefix = &own.prefix;
    own.start = own.history->current();
  }
  if (task.guideFrom != None && !own.ground)
    options.guide = &own.guide.emplace(*task.earlier);
  if (task.veto)
    options.veto = [&](TaskId action, ArrayRef<ObjectId> args) {
      return task.veto(action, args, world);
    };

  if (task.costBound && task.model->hasCosts)
    options.actionCost = [](TaskId, ArrayRef<ObjectId>, const Writes &writes) {
      return writes.cost;
    };
  addAdvice(workspace.rules(execution != nullptr).hierarchy, options);
  own.search.emplace(workspace, std::move(options)).startAtRoot(own.start, task.guideFrom);
  own.reconsiderAt = own.patience = 4 * settings.slice;
  return true;
}

void Worker::reconsider() {
  State &own = *state;
  Search &search = *own.search;
  World &world = own.workspace->world;
  if (recipe.restarts) {
    search.options.seed = Random(*search.options.seed).next();
    search.startAtRoot(own.start, task.guideFrom);
    own.patience += own.patience / 4 + 1;
  } else if (recipe.seeksDeadEnds) {
    if (!own.deadEnds)
      search.options.advisors.push_back(&own.deadEnds.emplace(*own.workspace));
    // A proof is worth much early on; later, looking is mostly in vain.
    constexpr uint64_t Early = 6'000'000, Least = 100'000;
    if (own.deadEnds->learnFrom(search, world.work + Least +
                                            std::min(2 * own.patience, Early + own.patience / 4)))
      search.startAtRoot(own.start, task.guideFrom);
    own.patience *= 2;
  }
  own.reconsiderAt = world.work + own.patience;
}

PlanningResult Worker::extract() {
  State &own = *state;
  Plan plan = own.search->extractPlan();
  return {Verdict::Solved, own.ground ? own.map.decode(plan, task.model) : std::move(plan),
          recipe.name};
}

std::optional<PlanningResult> Worker::takeTurn() {
  if (!state && !setUp())
    return std::nullopt;
  World &world = state->workspace->world;
  uint64_t before = world.work;
  Search &search = *state->search;
  search.costBound = task.costBound.value_or(search.costBound);
  Search::Progress progress = search.run(before + settings.slice);
  // Without choices, or along the prefix, every search would do the same: so one goes on alone.
  constexpr size_t FewChoices = 8;
  bool isForced =
      progress == Search::Progress::Paused && recipe.seeksDeadEnds &&
      (search.backlog() <= FewChoices ||
       (search.latestItem() != None && !search.stateOf(search.item(search.latestItem()))));
  std::optional<PlanningResult> result;
  if (progress == Search::Progress::Exhausted)
    result = {Verdict::Unsolvable, {}, recipe.name};
  else if (progress == Search::Progress::Found)
    result = extract();
  if (isForced)
    state->reconsiderAt += settings.slice;
  else if (result ? task.costBound && recipe.restarts : world.work >= state->reconsiderAt)
    reconsider();
  work += isForced ? 0 : world.work - before + 1;
  settings.limits->steps += world.work - before;
  return result;
}

} // namespace hddl
