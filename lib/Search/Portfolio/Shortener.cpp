// First plans anew, with each initial task done the cheapest way. Then goes through the better of
// the two trees, and replaces a subtree wherever a cheaper one leaves the rest intact.
#include "Search/Portfolio/Shortener.h"

#include "Execution/Forecast.h"
#include "Passes/MetricCosts.h"
#include "Search/Chart/CostBounds.h"
#include "Search/Chart/Lookahead.h"
#include "Support/Tuning.h"

namespace hddl {
namespace {

class Shortener {
public:
  Shortener(const Model &model, Plan first, Limits &limits)
      : model(model), limits(limits), plan(std::move(first)), workspace(model, nullptr, plan.tasks),
        world(workspace.world), hierarchy(workspace.rules().hierarchy) {
    simulate();
  }

  void planAnew(uint64_t budget) {
    Lookahead lookahead(workspace, hierarchy);
    CostBounds bounds(model, hierarchy, tuning::ShorteningWeight);
    Chart chart(workspace, spaceFor(true));
    chart.startAtRoot(SearchState(world.initialState()), {.order = Tactics::Order::ShortTasks,
                                                          .estimator = &bounds,
                                                          .advisors = {&lookahead},
                                                          .seeksNovelty = true,
                                                          .commits = true});
    SearchProgress progress = SearchProgress::Paused;
    for (uint64_t part = 0; part < tuning::ShorteningParts && progress == SearchProgress::Paused;
         ++part) {
      if (2 * tuning::ShorteningParts * chart.firstUnfinishedTask() <
              part * model.network.subtasks.size() ||
          limits.reached())
        return;
      progress = chart.run(world.work + budget / tuning::ShorteningParts, costs.back());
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
      uint64_t earned =
          std::min<uint64_t>(budget, (successes + 1) * budget / tuning::ShorteningEarningDivisor);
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
      double cost = workspace.interpreter.run(plan.tasks, action.task);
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
    workspace.interpreter.run(plan.tasks, node.task);
    return world.save();
  }

  double costOf(NodeIndex node) const {
    return costs[plan.positionBefore(plan.nodes[node].end)] - costs[plan.nodes[node].start];
  }

  bool mayBeCheaper(NodeIndex node, const CostBounds &bounds) const {
    const PlanNode &old = plan.nodes[node];
    return !old.isAction() && old.end - node <= tuning::MaxReplacedNodes &&
           costOf(node) > bounds.leastCostOf(plan.tasks.head(old.task));
  }

  /// Leaves the subtree in the chart.
  bool findCheaper(Chart &chart, NodeIndex node, StateId state, uint64_t limit) {
    const PlanNode &old = plan.nodes[node];
    limit =
        std::min<uint64_t>(limit, world.work + tuning::ReplacingWorkPerNode *
                                                   (old.end - node + tuning::ReplacingExtraNodes));
    chart.start(old.task, SearchState(state),
                {.order = Tactics::Order::Cheapest, .seeksNovelty = true});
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
  if (plan.actions.empty() || plan.nodes.size() > tuning::MaxShortenedNodes)
    return plan;
  std::optional<Model> priced = pricedByMetric(model);
  if (model.hasNumbers && !model.hasCosts && !priced)
    return plan;
  try {
    Shortener shortener(priced ? *priced : model, plan, *settings.limits);
    shortener.planAnew(tuning::ReplanningTurns * settings.slice +
                       searchWork / tuning::ReplanningDivisor);
    shortener.replaceSubtrees(tuning::ReplacingTurns * settings.slice +
                              searchWork / tuning::ReplacingDivisor);
    return shortener.take();
  } catch (const Overflow &) {
    return plan;
  }
}

} // namespace hddl
