// Tokens, landmarks and the costs that follow from them.
#include "Repair/Minimal/DistanceSearch.h"

#include "Ground/Ground.h"
#include "Search/Heuristics/LandmarkCut.h"

namespace hddl {

void DistanceSearch::setUp() {
  ground = space.emplace(source, plan, execution, kind, options.commitments).model;
  std::optional<PlanMap> grounded =
      prepareAndGround(ground, [&](uint64_t) { return options.search.limits->reached(); });
  if (!grounded)
    return;
  map = std::move(*grounded);
  workspace.emplace(ground);
  addTokens();
  addLandmarks();
  bound = lost + landmarks.size();

  SearchSpace priced;
  priced.actionCost = [this](TaskId action, ArrayRef<ObjectId>, const Writes &) {
    return spend(action);
  };
  chart.emplace(*workspace, std::move(priced))
      .startAtRoot(Place(workspace->world.initialState()), {.order = Tactics::Order::Cheapest});
}

void DistanceSearch::addTokens() {
  IdVector<GroundTaskId, unsigned> counts(plan.tasks.size());
  for (const PlanAction &action : llvm::drop_begin(plan.actions, execution.executed))
    ++counts[action.task];
  tokens.resize(ground.tasks.size());
  for (TaskId id : ground.tasks.ids()) {
    const PlanMap::TaskOrigin &origin = map.tasks[id];
    if (!ground.tasks[id].isAction || !source.tasks.contains(origin.task))
      continue;
    tokens[id].isFree = false;
    GroundTaskId old = plan.tasks.find(origin.task, valuesIn(origin.args, nullptr));
    while (old && tokens[id].reuses.size() < counts[old])
      tokens[id].reuses.push_back(reuses.emplace_back(workspace->world.addToken()));
  }
  lost = plan.actions.size() - execution.executed - reuses.size();
}

/// Each old action is a goal, which the action meets for free and dropping it at a cost.
void DistanceSearch::addLandmarks() {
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

double DistanceSearch::spend(TaskId action) {
  World &world = workspace->world;
  const Tokens &own = tokens[action];
  for (FactId token : own.landmark ? ArrayRef(own.landmark) : ArrayRef<FactId>(own.reuses))
    if (!world.state().contains(token)) {
      world.set(token, true);
      return 0;
    }
  return own.isFree ? 0 : 1;
}

std::optional<Plan> DistanceSearch::advance(size_t distance) {
  if (!chart) {
    setUp();
    return std::nullopt;
  }
  World &world = workspace->world;
  size_t prepaid = lost + landmarks.size();
  SearchProgress progress =
      chart->run(world.work + options.search.slice, static_cast<double>(distance - prepaid));
  options.search.limits->steps += options.search.slice;
  if (progress == SearchProgress::Exhausted)
    bound = distance;
  else if (chart->latestItem())
    bound = std::max(bound, prepaid + static_cast<size_t>(chart->latestItem()->cost));
  if (progress != SearchProgress::Found)
    return std::nullopt;

  world.restore(chart->solution().state);
  auto isSpent = [&](FactId token) { return world.state().contains(token); };
  size_t added = static_cast<size_t>(chart->solution().cost) + llvm::count_if(landmarks, isSpent);
  if (lost + added + reuses.size() - llvm::count_if(reuses, isSpent) >= distance)
    return std::nullopt;
  return space->decode(map.decode(chart->extractPlan(), &space->model));
}

} // namespace hddl
