// The chart finds the ways to do one task from one state, cheapest first by use of resources.
#include "Search/Thrift/ThriftEngine.h"

#include "Passes/Linearize.h"
#include "Search/Chart/Chart.h"
#include "Search/Thrift/RefillLoops.h"
#include "Support/Tuning.h"

#include <cmath>

namespace hddl {
namespace {

struct Partial {
  StateId state;
  llvm::SmallBitVector done;
  double score = 0;
  double surcharge = 0; ///< The part of the score that is not the state's use of resources.
  /// The index of the one before it in the last layer, and the task that was done since.
  uint32_t parent = None, task = None;
  std::vector<PlanNode> tree = {};
};

Model inWrittenOrder(Model model) {
  useWrittenOrder(model);
  return model;
}

class ThriftEngine final : public Engine {
public:
  ThriftEngine(const PlanningTask &task, const SearchSettings &settings, ResourceUse ownResourceUse)
      : task(task), settings(settings), resourceUse(std::move(ownResourceUse)), main(*task.model),
        network(*main.method), neighbours(network), ordered(inWrittenOrder(*task.model)),
        workspace(ordered), world(workspace.world),
        refillLoops(workspace.interpreter, *task.model, main, resourceUse, task.veto),
        chart(workspace, makeSpace()), urgency(network.subtasks.size()), random(settings.seed) {
    if (task.guideFrom != None)
      for (const PlanAction &action : task.earlier->actions)
        workspace.tasks.intern(task.earlier->tasks.head(action.task),
                               task.earlier->tasks.args(action.task));
    familiarCount = workspace.tasks.size();
    startRound();
  }

  Turn takeTurn(const TurnLimits &) override {
    uint64_t before = world.work;
    Turn turn;
    while (world.work < before + settings.slice && !turn.plan && !turn.retires) {
      ++world.work;
      if (layers.back().front().done.all())
        turn.plan = finish();
      else if (nextParent < layers.back().size())
        expandNext();
      else if (!candidates.empty())
        startLayer();
      else
        endRound();
      turn.retires = width > tuning::MaxBeamWidth;
    }
    turn.work = world.work - before;
    settings.limits->steps += turn.work;
    return turn;
  }

private:
  double surchargeOf(GroundTaskId action) const {
    return tuning::BeamStepCost +
           (familiarCount == 0 || (action && action.index < familiarCount) ? 0 : changeCost);
  }

  SearchSpace makeSpace() {
    SearchSpace space;
    space.needsGoal = false;
    space.actionCost = [this](TaskId action, ArrayRef<ObjectId> args, const Writes &writes) {
      double change = resourceUse.changeBy(world, writes) + refillLoops.refill();
      return std::max(change, 0.0) + surchargeOf(workspace.tasks.find(action, args));
    };
    if (task.veto)
      space.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return task.veto(action, args, world);
      };
    return space;
  }

  void startRound() {
    world.restore(world.initialState());
    refillLoops.refill();
    Partial first{world.save(), llvm::SmallBitVector(urgency.size()), resourceUse.of(world)};
    for (uint32_t index = 0; index < urgency.size(); ++index)
      first.done[index] = refillLoops.isLoop(index);
    layers.assign(1, {std::move(first)});
    candidates.clear();
    nextParent = nextTask = 0;
  }

  void startLayer() {
    layers.push_back(std::exchange(candidates, {}));
    nextParent = 0;
  }

  void endRound() {
    const Partial &best = layers.back().front();
    for (auto [index, own] : llvm::enumerate(urgency))
      own += best.done[index] ? 0 : tuning::BeamUrgencyStep * (0.5 + random.below(100) / 100.0);
    width *= tuning::BeamWidthGrowth;
    changeCost *= tuning::BeamChangeCostFading;
    startRound();
  }

  void expandNext() {
    uint32_t parent = nextParent, index = nextTask++;
    if (nextTask == urgency.size())
      nextTask = 0, ++nextParent;
    const Partial &from = layers.back()[parent];
    if (from.done[index] ||
        !llvm::all_of(neighbours.earlier[index], [&](uint32_t each) { return from.done[each]; }))
      return;
    const TaskCall &call = network.subtasks[index];
    GroundTaskId ground = workspace.tasks.intern(call.task, valuesIn(call.args, nullptr));
    // Cheapest first gives the best ways. Where it drowns, depth first may still find one.
    for (Tactics::Order order : {Tactics::Order::Cheapest, Tactics::Order::ShortDetours}) {
      chart.start(ground, SearchState(from.state), {.order = order});
      uint64_t limit = world.work + static_cast<uint64_t>(tuning::BeamTaskTurns * std::sqrt(width) *
                                                          static_cast<double>(settings.slice));
      SearchProgress progress = SearchProgress::Found;
      unsigned found = 0;
      for (; found < tuning::MaxBeamWays &&
             (progress = chart.run(limit, boundAfter(from, index))) == SearchProgress::Found;
           ++found)
        addCandidate(parent, index);
      if (found > 0 || progress == SearchProgress::Exhausted)
        return;
    }
  }

  bool isBeamFull() const { return candidates.size() >= static_cast<size_t>(width); }

  /// What a task may cost, to get into the beam.
  double boundAfter(const Partial &from, uint32_t index) const {
    return isBeamFull() ? candidates.back().score - from.score + urgency[index] : NoCostBound;
  }

  /// The beam is sorted by score.
  void addCandidate(uint32_t parent, uint32_t index) {
    const Partial &from = layers.back()[parent];
    Partial next{
        chart.solution().state, from.done, 0, from.surcharge - urgency[index], parent, index,
        chart.extractTree()};
    next.tree.erase(next.tree.begin());
    next.done.set(index);
    for (const PlanNode &node : next.tree)
      next.surcharge += node.isAction() ? surchargeOf(node.task) : 0;
    world.restore(next.state);
    world.work += candidates.size() / 4;
    next.score = next.surcharge + resourceUse.of(world);
    if ((next.done.all() && !workspace.interpreter.goalHolds(workspace.interpreter.now())) ||
        llvm::any_of(candidates, [&](const Partial &each) {
          return each.state == next.state && each.done == next.done;
        }))
      return;
    bool wasFull = isBeamFull();
    auto firstWorse = llvm::partition_point(
        candidates, [&](const Partial &each) { return each.score <= next.score; });
    candidates.insert(firstWorse, std::move(next));
    if (wasFull)
      candidates.pop_back();
  }

  std::optional<Plan> finish() {
    Skeleton skeleton{workspace.tasks, {}, std::vector<std::vector<PlanNode>>(urgency.size())};
    std::vector<const Partial *> path;
    for (size_t layer = layers.size() - 1, index = 0; layer > 0;
         index = path.back()->parent, --layer)
      path.push_back(&layers[layer][index]);
    for (const Partial *partial : llvm::reverse(path))
      for (PlanNode &node : skeleton.parts[partial->task] = partial->tree)
        if (node.isAction()) {
          node.start = skeleton.actions.size();
          skeleton.actions.push_back(node.task);
        }
    std::optional<Plan> plan = refillLoops.weave(std::move(skeleton));
    endRound();
    return plan;
  }

  const PlanningTask &task;
  const SearchSettings settings;
  const ResourceUse resourceUse;
  const MainNetwork main;
  const Method &network;
  const Neighbours neighbours;
  const Model ordered;
  Workspace workspace;
  World &world;
  RefillLoops refillLoops;
  Chart chart;
  /// The actions of the earlier plan are the first of the workspace's tasks.
  size_t familiarCount = 0;

  // Of the round.
  double width = 1;
  double changeCost = tuning::BeamFirstChangeCost;
  std::vector<double> urgency; ///< By initial task.
  Random random;
  /// The beam after each number of tasks, and the next one so far.
  std::vector<std::vector<Partial>> layers;
  std::vector<Partial> candidates;
  uint32_t nextParent = 0, nextTask = 0;
};

} // namespace

EngineType thriftEngine() {
  auto make = [](const PlanningTask &task, const SearchSettings &settings) {
    ResourceUse resourceUse(*task.model);
    return resourceUse.hasResources() && task.model->network.arity == 0
               ? std::make_unique<ThriftEngine>(task, settings, std::move(resourceUse))
               : nullptr;
  };
  return {HasPartialOrder | HasNumbers | HasVeto, /*canProve=*/false, make};
}

} // namespace hddl
