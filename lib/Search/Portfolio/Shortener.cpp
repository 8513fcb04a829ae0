// First plans anew, with each initial task done the cheapest way. Then goes through the better of
// the two trees, and replaces a subtree wherever a cheaper one leaves the rest intact.
#include "Search/Portfolio/Shortener.h"

#include "Execution/Forecast.h"
#include "Passes/MetricCosts.h"
#include "Search/Chart/CostBounds.h"
#include "Search/Chart/Lookahead.h"

namespace hddl {
namespace {
#define P(n, d) static const double n = getenv(#n) ? atof(getenv(#n)) : d
P(B1, 2); P(B2, 1); P(SH, 0.3); P(WT, 1.5); P(NW, 300); P(MN, 200); P(LOG, 0); P(PACE, 2); P(FD, 4);

class Shortener {
public:
  Shortener(const Model &model, Plan first, Limits &limits)
      : model(model), limits(limits), plan(std::move(first)), workspace(model, nullptr, plan.tasks),
        world(workspace.world), hierarchy(workspace.rules().hierarchy) {
    simulate();
  }

  void planAnew(uint64_t budget) {
    Lookahead lookahead(workspace, hierarchy);
    CostBounds bounds(model, hierarchy, WT);
    Chart chart(workspace, spaceFor(true));
    chart.startAtRoot(Place(world.initialState()), {.order = Tactics::Order::ShortTasks,
                                                    .estimator = &bounds,
                                                    .advisors = {&lookahead},
                                                    .seeksNovelty = true,
                                                    .commits = true});
    uint64_t before = world.work;
    SearchProgress progress = SearchProgress::Paused;
    // It gives up early if it is far from the pace that would get it to the end.
    constexpr uint64_t Parts = 4;
    for (uint64_t part = 0; part < Parts && progress == SearchProgress::Paused &&
                            chart.firstUnfinishedTask() * Parts * PACE >= part * model.network.subtasks.size() && !limits.reached(); ++part)
      progress = chart.run(world.work + budget / Parts, costs.back());
    if (progress == SearchProgress::Found)
      adopt(chart.extractPlan());
    if (LOG) fprintf(stderr, "anew %lu of %lu stage %u: %g\n", world.work - before, budget, chart.firstUnfinishedTask(), costs.back());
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
      uint64_t earned = std::min<uint64_t>(budget, (successes + 1) * budget / FD);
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
    if (LOG) fprintf(stderr, "subtrees %lu of %lu: %g\n", world.work - start, budget, costs.back());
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
    return !old.isAction() && old.end - node <= MN &&
           costOf(node) > bounds.leastCostOf(plan.tasks.head(old.task));
  }

  /// Leaves the subtree in the chart.
  bool findCheaper(Chart &chart, NodeIndex node, StateId state, uint64_t limit) {
    const PlanNode &old = plan.nodes[node];
    limit = std::min<uint64_t>(limit, world.work + NW * (old.end - node + 4));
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
  std::optional<Model> priced;
  try {
    if (model.hasNumbers && !model.hasCosts && !turnMetricIntoCosts(priced.emplace(model), model.values))
      return plan;
    Shortener shortener(priced ? *priced : model, plan, *settings.limits);
    if (B1) shortener.planAnew(B1 * settings.slice + SH * searchWork);
    if (B2) shortener.replaceSubtrees(B2 * settings.slice + SH * searchWork / 2);
    return shortener.take();
  } catch (const Overflow &) {
    return plan;
  }
}

} // namespace hddl
