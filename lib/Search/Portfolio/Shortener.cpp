// First plans anew, with each initial task done the cheapest way. Then goes through the better of
// the two trees, and replaces a subtree wherever a cheaper one leaves the rest intact.
#include "Search/Portfolio/Shortener.h"

#include "Execution/Forecast.h"
#include "Passes/MetricCosts.h"
#include "Search/Chart/CostBounds.h"
#include "Search/Chart/Lookahead.h"

namespace hddl {
namespace {

// The effort is some turns, and a part of what the first plan took.
constexpr uint64_t ReplanningTurns = 2, ReplanningDivisor = 3;
constexpr uint64_t ReplacingTurns = 1, ReplacingDivisor = 6;
/// A larger subtree is only looked at in its parts.
constexpr uint32_t MaxReplacedNodes = 200;
/// For each node of a subtree, and a few more: enough to try the alternatives close to it.
constexpr uint64_t WorkPerNode = 200, ExtraNodes = 4;
/// Each replacement earns this fraction of the budget, and there is one to begin with.
constexpr uint64_t EarningDivisor = 4;

class Shortener {
public:
  Shortener(const Model &model, Plan first, Limits &limits)
      : model(model), limits(limits), plan(std::move(first)), workspace(model, nullptr, plan.tasks),
        world(workspace.world), hierarchy(workspace.rules().hierarchy) {
    simulate();
  }

  void planAnew(uint64_t budget) {
    constexpr double Weight = 1.2; // A little greed saves much work, and hardly any length.
    Lookahead lookahead(workspace, hierarchy);
    CostBounds bounds(model, hierarchy, Weight);
    Chart chart(workspace, spaceFor(true));
    chart.startAtRoot(Place(world.initialState()), {.order = Tactics::Order::ShortTasks,
                                                    .estimator = &bounds,
                                                    .advisors = {&lookahead},
                                                    .seeksNovelty = true,
                                                    .commits = true});
    // It gives up when it is at less than half the pace that would get it to the end.
    constexpr uint64_t Parts = 4;
    SearchProgress progress = SearchProgress::Paused;
    for (uint64_t part = 0; part < Parts && progress == SearchProgress::Paused; ++part) {
      if (2 * Parts * chart.firstUnfinishedTask() < part * model.network.subtasks.size() ||
          limits.reached())
        return;
      progress = chart.run(world.work + budget / Parts, costs.back());
    }
    if (progress == SearchProgress::Found)
      adopt(chart.extractPlan());
  }

  void replaceSubtrees(uint64_t budget) {
    CostBounds bounds(model, hierarchy);
    Chart chart(workspace, spaceFor(false));
    llvm::DenseMap<Turn, NodeIndex> lastTurns;
    for (NodeIndex node = 1; node < plan.nodes.size(); ++node)
      if (hierarchy.isRecursive(plan.tasks.head(plan.nodes[node].task)))
        lastTurns[turnOf(node, states[plan.nodes[node].start])] = node;

    Plan shorter;
    shorter.nodes = {plan.nodes.front()};
    StateId state = states.front();
    uint64_t start = world.work, successes = 0;
    for (NodeIndex node = 1; node < plan.nodes.size();) {
      // A loop that comes back to a state has made its turns in vain.
      if (state == states[plan.nodes[node].start])
        node = std::max(node, lastTurns.lookup(turnOf(node, state)));
      const PlanNode &old = plan.nodes[node];
      // Each success buys more effort, and the later parts of the plan get their share of it.
      uint64_t earned = std::min<uint64_t>(budget, (successes + 1) * budget / EarningDivisor);
      uint64_t limit = start + earned / 2 + earned / 2 * old.end / plan.nodes.size();
      if (world.work < limit && mayBeCheaper(node, bounds) && !limits.reached() &&
          findCheaper(chart, node, state, limit)) {
        llvm::append_range(shorter.nodes, llvm::drop_begin(chart.extractTree()));
        state = chart.solution().state;
        node = old.end;
        ++successes;
        continue;
      }
      shorter.nodes.push_back(old);
      state = old.isAction() ? after(node, state) : state;
      ++node;
    }
    shorter.tasks = workspace.tasks;
    shorter.linkSubtrees(model);
    shorter.listActions();
    adopt(std::move(shorter));
  }

  Plan take() { return std::move(plan); }

private:
  /// A task in a state, and the end of its subtree. The turns of a loop share that.
  using Turn = std::tuple<GroundTaskId, StateId, NodeIndex>;
  Turn turnOf(NodeIndex node, StateId state) const {
    return {plan.nodes[node].task, state, plan.nodes[node].end};
  }

  /// Among equal costs, fewer actions are better.
  double priceOf(double cost) const {
    constexpr double LengthWeight = 1.0 / (1 << 20);
    return model.hasCosts ? cost + LengthWeight : 1;
  }

  SearchSpace spaceFor(bool needsGoal) const {
    return {.needsGoal = needsGoal,
            .actionCost = [this](TaskId, ArrayRef<ObjectId>, const Writes &writes) {
              return priceOf(writes.cost);
            }};
  }

  void simulate() {
    world.restore(world.initialState());
    states = {world.initialState()};
    costs = {0};
    for (const PlanAction &action : plan.actions) {
      double cost =
          workspace.interpreter.run(plan.tasks.head(action.task), plan.tasks.args(action.task));
      costs.push_back(costs.back() + priceOf(cost));
      states.push_back(world.save());
    }
  }

  /// An action may cost more in another state, so only the whole tells what is cheaper.
  void adopt(Plan other) {
    double cost = costs.back();
    std::swap(plan, other);
    simulate();
    if (costs.back() <= cost)
      return;
    plan = std::move(other);
    simulate();
  }

  StateId after(NodeIndex action, StateId state) {
    const PlanNode &node = plan.nodes[action];
    if (state == states[node.start])
      return states[node.start + 1];
    world.restore(state);
    workspace.interpreter.run(plan.tasks.head(node.task), plan.tasks.args(node.task));
    return world.save();
  }

  double costOf(NodeIndex node) const {
    return costs[plan.positionBefore(plan.nodes[node].end)] - costs[plan.nodes[node].start];
  }

  bool mayBeCheaper(NodeIndex node, const CostBounds &bounds) const {
    const PlanNode &old = plan.nodes[node];
    return !old.isAction() && old.end - node <= MaxReplacedNodes &&
           costOf(node) > bounds.leastCostOf(plan.tasks.head(old.task));
  }

  /// Leaves the subtree in the chart.
  bool findCheaper(Chart &chart, NodeIndex node, StateId state, uint64_t limit) {
    const PlanNode &old = plan.nodes[node];
    limit = std::min<uint64_t>(limit, world.work + WorkPerNode * (old.end - node + ExtraNodes));
    chart.start(old.task, Place(state), {.order = Tactics::Order::Cheapest, .seeksNovelty = true});
    while (chart.run(limit, costOf(node)) == SearchProgress::Found)
      if (restApplies(old.end, chart.solution().state))
        return true;
    return false;
  }

  bool restApplies(NodeIndex node, StateId state) {
    for (; state != states[plan.positionBefore(node)]; ++node) {
      world.restore(state);
      world.work += 8;
      if (!workspace.interpreter.stepHolds(plan, node))
        return false;
      if (node == plan.nodes.size())
        break;
      if (plan.nodes[node].isAction())
        state = after(node, state);
    }
    return true;
  }

  const Model &model;
  Limits &limits;
  Plan plan;
  Workspace workspace;
  World &world;
  const Hierarchy &hierarchy;
  /// Before each action of `plan`, and at its end.
  std::vector<StateId> states;
  std::vector<double> costs;
};

} // namespace

Plan shortenPlan(const Model &model, Plan plan, uint64_t searchWork,
                 const SearchSettings &settings) {
  // Going through a plan this long would use up all the effort.
  constexpr size_t MaxNodes = 20'000;
  if (plan.actions.empty() || plan.nodes.size() > MaxNodes)
    return plan;
  std::optional<Model> priced = pricedByMetric(model);
  if (model.hasNumbers && !model.hasCosts && !priced)
    return plan;
  try {
    Shortener shortener(priced ? *priced : model, plan, *settings.limits);
    shortener.planAnew(ReplanningTurns * settings.slice + searchWork / ReplanningDivisor);
    shortener.replaceSubtrees(ReplacingTurns * settings.slice + searchWork / ReplacingDivisor);
    return shortener.take();
  } catch (const Overflow &) {
    return plan;
  }
}

} // namespace hddl
