// Puts progression together with the estimate that a recipe names.
#include "Search/Progression/ProgressionEngine.h"

#include "Search/Heuristics/AdditiveCosts.h"
#include "Search/Heuristics/LeastCosts.h"
#include "Search/Progression/Progression.h"

namespace hddl {

namespace {

using Order = ProgressionRecipe::Order;

/// The sum of the additive costs of the goal and the tasks, using only what those tasks can reach.
/// So a method that leaves a goal without an achiever is seen to be a dead end at once.
class RelaxedEstimator final : public NetworkEstimator {
public:
  RelaxedEstimator(World &world, const Hierarchy &hierarchy)
      : world(world), costs(world, hierarchy) {}

  void enter(StateId state, ArrayRef<TaskId> tasks) override {
    world.restore(state);
    costs.sweep(tasks);
    goalCost = 0;
    for (uint32_t literal : costs.graph.goal)
      goalCost += priceOf(literal);
  }

  double estimate(ArrayRef<TaskId> tasks) override {
    double total = goalCost;
    for (TaskId task : tasks)
      total += priceOf(costs.graph.nodeOf(task));
    return total;
  }

private:
  double priceOf(uint32_t node) const {
    uint32_t cost = costs.costOf(node);
    return cost == AdditiveCosts::Unreachable ? std::numeric_limits<double>::infinity() : cost;
  }

  World &world;
  AdditiveCosts costs;
  double goalCost = 0;
};

class ProgressionEngine final : public Engine {
public:
  ProgressionEngine(const PlanningTask &task, const SearchSettings &settings,
                    const ProgressionRecipe &recipe)
      : task(task), settings(settings), recipe(recipe), types(*task.model),
        interpreter(Interpreter::forSearch(*task.model, types)),
        hierarchy(*task.model, types, SymbolSet(*task.model)),
        search(interpreter, hierarchy, makeOptions()) {
    assert(!task.execution);
  }

  Turn takeTurn(const TurnLimits &limits) override {
    uint64_t before = interpreter.world.work;
    SearchProgress progress = search.run(before + settings.slice, limits.costBound);
    Turn turn{.work = interpreter.world.work - before + 1};
    if (progress == SearchProgress::Found)
      turn.plan = search.extractPlan();
    turn.retires = progress == SearchProgress::Exhausted;
    // A greedy search keeps the first way to each node, not the cheapest.
    turn.isProof = task.minimizesCost
                       ? progress != SearchProgress::Paused && recipe.order == Order::CheapestFirst
                       : turn.retires;
    settings.limits->steps += turn.work;
    return turn;
  }

private:
  ProgressionOptions makeOptions() {
    ProgressionOptions options;
    options.isCheapestFirst = recipe.order == Order::CheapestFirst;
    if (options.isCheapestFirst)
      options.leastCosts = leastCosts(*task.model, hierarchy);
    if (recipe.order == Order::RelaxedCosts)
      options.estimator = &estimator.emplace(interpreter.world, hierarchy);
    if (task.model->hasCosts)
      options.actionCost = [](TaskId, const Writes &writes) { return writes.cost; };
    if (task.veto)
      options.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return task.veto(action, args, interpreter.world);
      };
    return options;
  }

  const PlanningTask &task;
  const SearchSettings settings;
  const ProgressionRecipe recipe;
  TypeIndex types;
  Interpreter interpreter;
  Hierarchy hierarchy;
  std::optional<RelaxedEstimator> estimator;
  Progression search;
};

} // namespace

EngineType progressionEngine(const ProgressionRecipe &recipe) {
  return engineType<ProgressionEngine>(HasPartialOrder | HasNumbers | HasVeto | HasCostBound,
                                       recipe);
}

} // namespace hddl
