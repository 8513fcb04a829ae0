// Tokens, landmarks and the costs that follow from them.
#include "Repair/Minimal/GroundDistance.h"

#include "Ground/Ground.h"
#include "Search/Heuristics/LandmarkCut.h"
#include "Search/Heuristics/LeastCosts.h"
#include "Support/Tuning.h"

#include <cmath>

namespace hddl {

/// Grounding cannot be paused. So it is tried with growing budgets, and the other searches get as
/// much work before each attempt. Returns the work that it counts for.
uint64_t GroundDistance::setUp() {
  if (groundingBudget == 0)
    return groundingBudget = tuning::FirstGroundingTurns * options.search.slice;
  ground = space.emplace(situation, kind, options.commitments).model;
  std::optional<PlanMap> grounded = prepareAndGround(ground, [&](uint64_t done) {
    return done > groundingBudget || options.search.limits->reached();
  });
  if (!grounded)
    return groundingBudget *= tuning::GroundingGrowth;
  map = std::move(*grounded);
  workspace.emplace(ground);
  addTokens();
  addLandmarks();
  lowerBound = lost + landmarks.size();
  if (ground.firstPartialOrder()) {
    startProgression();
    return 0;
  }
  SearchSpace priced;
  priced.actionCost = [this](TaskId action, ArrayRef<ObjectId>, const Writes &) {
    return spend(action);
  };
  chart.emplace(*workspace, std::move(priced))
      .startAtRoot(SearchState(workspace->world.initialState()),
                   {.order = Tactics::Order::Cheapest});
  return 0;
}

/// An action that spends a token costs nothing. If the estimate said so too, a recursion could add
/// such actions for ever without its priority rising. So each is estimated at a small `share`.
/// That overestimates a plan by at most one share for each token, which is less than 1 in all and
/// is taken off again as the `discount`. Real costs are whole numbers, so the bound stays exact.
void GroundDistance::startProgression() {
  double share = 1.0 / static_cast<double>(2 * (reuses.size() + landmarks.size() + 1));
  ProgressionOptions priced{.isCheapestFirst = true};
  priced.discount = share * static_cast<double>(reuses.size() + landmarks.size());
  priced.actionCost = [this](TaskId action, const Writes &) { return spend(action); };
  hierarchy.emplace(ground, workspace->world.types, SymbolSet(ground));
  for (const Tokens &own : tokens)
    priced.leastCosts.push_back(own.isFree ? 0 : own.landmark || !own.reuses.empty() ? share : 1);
  priced.leastCosts = leastCosts(ground, *hierarchy, std::move(priced.leastCosts));
  progression.emplace(workspace->interpreter, *hierarchy, std::move(priced));
}

void GroundDistance::addTokens() {
  const Plan &plan = situation.plan;
  IdVector<GroundTaskId, unsigned> counts(plan.tasks.size());
  for (const PlanAction &action : llvm::drop_begin(plan.actions, situation.executed()))
    ++counts[action.task];
  tokens.resize(ground.tasks.size());
  for (TaskId id : ground.tasks.ids()) {
    const PlanMap::TaskOrigin &origin = map.tasks[id];
    if (!ground.tasks[id].isAction || !situation.model.tasks.contains(origin.task))
      continue;
    tokens[id].isFree = false;
    GroundTaskId old = plan.tasks.find(origin.task, valuesIn(origin.args, nullptr));
    while (old && tokens[id].reuses.size() < counts[old])
      tokens[id].reuses.push_back(reuses.emplace_back(workspace->world.addToken()));
  }
  lost = plan.actions.size() - situation.executed() - reuses.size();
}

/// Each old action is a goal, which the action meets for free and dropping it at a cost.
void GroundDistance::addLandmarks() {
  RelaxedGraph graph(ground);
  std::vector<bool> costly(graph.operators.size());
  for (TaskId id : tokens.ids()) {
    costly[id.index] = !tokens[id].isFree && tokens[id].reuses.empty();
    for (size_t left = tokens[id].reuses.size(); left > 0; --left) {
      graph.goal.push_back(graph.nodeCount++);
      graph.operators[id.index].gives.push_back(graph.goal.back());
      graph.operators.push_back({{}, {graph.goal.back()}});
      costly.push_back(true);
    }
  }
  for (const TaskCall &subtask : ground.network.subtasks)
    graph.goal.push_back(graph.nodeOf(subtask.task));
  std::vector<uint32_t> initial;
  for (PredicateId fact : ground.predicates.ids())
    initial.push_back(RelaxedGraph::nodeOf(fact, bool(ground.init.find(fact, {}))));

  for (const std::vector<uint32_t> &cut :
       findLandmarks(std::move(graph), initial, std::move(costly),
                     [&] { return options.search.limits->reached(); })) {
    landmarks.push_back(workspace->world.addToken());
    for (uint32_t id : cut)
      if (id < tokens.size())
        tokens[TaskId(id)].landmark = landmarks.back();
  }
}

double GroundDistance::spend(TaskId action) {
  World &world = workspace->world;
  const Tokens &own = tokens[action];
  for (FactId token : own.landmark ? ArrayRef(own.landmark) : ArrayRef<FactId>(own.reuses))
    if (!world.state().contains(token)) {
      world.set(token, true);
      return 0;
    }
  return own.isFree ? 0 : 1;
}

GroundDistance::Step GroundDistance::search(size_t costBound) {
  uint64_t workLimit = workspace->world.work + options.search.slice;
  if (chart) {
    Step step{chart->run(workLimit, static_cast<double>(costBound))};
    step.cost = chart->latestItem() ? static_cast<size_t>(chart->latestItem()->cost) : 0;
    if (step.progress == SearchProgress::Found)
      step = {step.progress, static_cast<size_t>(chart->solution().cost), chart->solution().state};
    return step;
  }
  // Costs are whole numbers, but their estimates are not.
  constexpr double Rounding = 1e-6;
  Step step{progression->run(workLimit, static_cast<double>(costBound) - 1 + Rounding)};
  step.cost = static_cast<size_t>(std::ceil(std::max(0.0, progression->lowerBound() - Rounding)));
  if (step.progress == SearchProgress::Found)
    step = {step.progress, static_cast<size_t>(progression->solutionCost()),
            progression->solutionState()};
  return step;
}

Turn GroundDistance::takeTurn(const TurnLimits &limits) {
  Turn turn{.work = options.search.slice};
  if (!chart && !progression) {
    turn.work = setUp();
  } else {
    auto distance = static_cast<size_t>(limits.costBound);
    size_t prepaid = lost + landmarks.size();
    Step step = distance > prepaid ? search(distance - prepaid) : Step{SearchProgress::Exhausted};
    turn.retires = step.progress == SearchProgress::Exhausted;
    lowerBound = turn.retires ? distance : std::max(lowerBound, prepaid + step.cost);
    if (step.progress == SearchProgress::Found)
      turn.plan = extractIfCloser(step, distance);
  }
  turn.lowerBound = space && space->isComplete() ? static_cast<double>(lowerBound) : 0;
  options.search.limits->steps += turn.work;
  return turn;
}

std::optional<Plan> GroundDistance::extractIfCloser(const Step &found, size_t distance) {
  World &world = workspace->world;
  world.restore(found.state);
  auto isSpent = [&](FactId token) { return world.state().contains(token); };
  size_t added = found.cost + llvm::count_if(landmarks, isSpent);
  if (lost + added + reuses.size() - llvm::count_if(reuses, isSpent) >= distance)
    return std::nullopt;
  return space->decode(
      map.decode(chart ? chart->extractPlan() : progression->extractPlan(), &space->model));
}

} // namespace hddl
