// The queue of attempts, and the chart search that makes each patch.
#include "Repair/Local/Mender.h"

#include "Execution/Assessment.h"
#include "Passes/MetricCosts.h"
#include "Repair/Labels.h"
#include "Repair/Local/Drafts.h"
#include "Repair/Local/Scopes.h"
#include "Support/Tuning.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

namespace {

using Order = Tactics::Order;

/// Of an action's cost in the search for a patch. It is small enough to break ties only.
constexpr double CostWeight = 1e-9;

struct RepairContext {
  Workspace &workspace;
  const Plan &plan;
  const History &history;
  StateId expected; ///< The current state as the plan was made for it.
  Forecast &forecast;
  Limits &limits;
};

struct Attempt {
  enum class Kind {
    Evaluate, ///< Find out where the draft fails.
    Replan,   ///< Find patches for `scope`, to get the draft past `failure`.
  };

  Kind kind;
  DraftId draft;
  NodeIndex failure = None;
  Scope scope = {None, None};
  uint32_t widenings = 0;
};

class Mender {
public:
  Mender(const RepairContext &context, const MendPolicy &policy)
      : context(context), policy(policy), workspace(context.workspace), world(workspace.world),
        plan(context.plan), executed(context.history.states.size() - 1),
        firstOpen(firstUnexecuted(plan, executed)),
        rederives(policy.underWay == MendPolicy::UnderWay::Rederive),
        scopes(workspace.model, workspace.rules(rederives).hierarchy, plan, firstOpen,
               policy.backjumps),
        guide(plan), prefix{ArrayRef(plan.actions).take_front(executed), context.history.states},
        chart(workspace, patchSpace()), reusableIn(plan.tasks.size(), None),
        balance(plan.tasks.size()), expected{context.expected}, expectedCosts{0} {}

  std::optional<Plan> run(NodeIndex failure) {
    StateId current = context.history.current();
    drafts.push_back(
        {.from = firstOpen,
         .resume = firstOpen,
         .state = current,
         .methodsUntil = policy.checksKeptMethods ? None : 0,
         .unexpectedFacts = static_cast<uint32_t>(unexpectedAt(firstOpen, current).size()),
         .progress = failure});
    scheduleReplans(Unpatched, failure, scopes.nearest(failure), 0);

    startedAt = world.work;
    while (!queue.empty() && world.work <= deadline() && !context.limits.reached()) {
      Attempt attempt = takeNext(!best && world.work - startedAt > tuning::MendCarefulWork);
      if (!mayImprove(attempt))
        continue;
      if (attempt.kind == Attempt::Kind::Evaluate) {
        evaluate(attempt.draft);
        continue;
      }
      replan(attempt);
      if (attempt.widenings < tuning::MaxWidenings)
        scheduleReplans(attempt.draft, attempt.failure,
                        scopes.widen(attempt.scope, attempt.failure), attempt.widenings + 1);
    }
    return best ? std::optional(assemble()) : std::nullopt;
  }

private:
  /// As a value of `World::work`.
  uint64_t deadline() const {
    if (!best)
      return startedAt + tuning::MendTotalWork + tuning::MendWorkPerNode * plan.nodes.size();
    uint32_t changes =
        std::max(drafts[best].deviation.distance, tuning::FewChanges) - tuning::FewChanges;
    return startedAt + policy.patience.least + policy.patience.perChange * changes;
  }

  /// Every second widening is taken to cost one more change.
  bool mayImprove(const Attempt &attempt) const {
    Deviation least = drafts[attempt.draft].deviation;
    least.distance += attempt.widenings / 2;
    return !best || least < drafts[best].deviation;
  }

  /// Lower goes first. Ties go to the draft that has got further, then to the narrower scope.
  std::tuple<uint32_t, uint32_t, uint32_t, DraftId, uint32_t> rank(const Attempt &attempt) const {
    const Draft &draft = drafts[attempt.draft];
    uint32_t effort = attempt.widenings + (attempt.kind == Attempt::Kind::Replan ? 1 : 0);
    return {isGreedy ? ~draft.progress : 0,
            draft.deviation.distance + draft.unexpectedFacts + effort, ~draft.resume, attempt.draft,
            ~attempt.scope.first};
  }

  auto isLater() const {
    return [this](const Attempt &a, const Attempt &b) { return rank(a) > rank(b); };
  }

  void schedule(const Attempt &attempt) {
    queue.push_back(attempt);
    std::push_heap(queue.begin(), queue.end(), isLater());
  }

  void scheduleReplans(DraftId draft, NodeIndex failure, ArrayRef<Scope> all, uint32_t widenings) {
    for (Scope scope : all)
      schedule({Attempt::Kind::Replan, draft, failure, scope, widenings});
  }

  Attempt takeNext(bool greedily) {
    if (std::exchange(isGreedy, greedily) != greedily)
      std::make_heap(queue.begin(), queue.end(), isLater());
    std::pop_heap(queue.begin(), queue.end(), isLater());
    Attempt attempt = queue.back();
    queue.pop_back();
    return attempt;
  }

  /// Runs the old plan up to `node`. Returns the index into `expected` and `expectedCosts`.
  uint32_t expectUpTo(NodeIndex node) {
    while (executed + expected.size() <= plan.positionBefore(node)) {
      GroundTaskId task = plan.actions[executed + expected.size() - 1].task;
      world.restore(expected.back());
      double cost = workspace.interpreter.run(plan.tasks, task);
      expectedCosts.push_back(expectedCosts.back() + cost);
      expected.push_back(world.save());
    }
    return std::max(executed, plan.positionBefore(node)) - executed;
  }

  /// The facts in which `state` differs from the one that the old plan expects before `node`.
  SmallVector<FactId> unexpectedAt(NodeIndex node, StateId state) {
    uint32_t index = expectUpTo(node);
    return world.difference(state, expected[index]);
  }

  ArrayRef<PlanAction> unexecutedActions(NodeIndex from, NodeIndex to) const {
    uint32_t first = std::max(executed, plan.positionBefore(from));
    return ArrayRef(plan.actions).slice(first, std::max(first, plan.positionBefore(to)) - first);
  }

  /// What the chart searches for a patch. It reads `patching`, which `replan` fills in.
  SearchSpace patchSpace() {
    SearchSpace space;
    space.needsGoal = false;
    space.prefix = rederives ? &prefix : nullptr;
    // An action that the old plan has here is free. So is one that brings back a lost fact, or the
    // search would try every free detour before it.
    space.actionCost = [this](TaskId action, ArrayRef<ObjectId> args, const Writes &writes) {
      GroundTaskId task = workspace.tasks.find(action, args);
      bool isReused = reusableIn.contains(task) && reusableIn[task] == replanned.size();
      bool restores = llvm::any_of(
          writes.adds, [&](FactId fact) { return llvm::is_contained(patching.lostFacts, fact); });
      return (isReused || restores ? 0 : 1) + (isReused ? 0 : CostWeight * writes.cost);
    };
    space.mayLeaveOpen = [this](GroundTaskId task) {
      return llvm::any_of(patching.handovers,
                          [&](NodeIndex node) { return plan.nodes[node].task == task; });
    };
    if (policy.veto)
      space.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return policy.veto(action, args, world);
      };
    return space;
  }

  void replan(const Attempt &attempt) {
    NodeIndex from = attempt.scope.first, to = plan.nodes[attempt.scope.last].end;
    DraftId base = drafts.latestWith(attempt.draft, from);
    if (!base || !replanned.insert({base, from, to}).second)
      return;
    const Draft &draft = drafts[base];
    StateId state = from < firstOpen
                        ? draft.state
                        : context.forecast.stateBefore(draft.resume, draft.state, from);
    patching = {base, state,           from,
                to,   attempt.failure, scopes.handovers(attempt.scope.last, world.work)};
    SmallVector<FactId> unexpected = unexpectedAt(from, state);
    // The iterations of a loop beyond the last handover will be kept, so they are not the patch's
    // to use.
    NodeIndex focusEnd = patching.handovers.size() > 1 ? patching.handovers.back() : to;
    for (const PlanAction &action : unexecutedActions(from, focusEnd))
      reusableIn[action.task] = replanned.size();

    // An unexpected fact is most likely put right by steps that mention the same objects.
    Tactics tactics{.guide = &guide};
    world.restore(state);
    for (FactId fact : ArrayRef(unexpected).take_front(tuning::MaxSteeringFacts)) {
      llvm::append_range(tactics.favourites, world.facts().args(fact));
      if (!world.state().contains(fact))
        patching.lostFacts.push_back(fact);
    }
    if (attempt.scope.first == attempt.scope.last)
      addOmissions(state);

    uint32_t position = plan.nodes[from].start;
    SearchState at =
        rederives && position < executed ? SearchState::inPrefix(position) : SearchState(state);
    uint64_t budget = tuning::ScopeWork + tuning::ScopeWorkPerNode * (focusEnd - from);
    // Cheapest first gives the best patches. Where it drowns, depth first may still find one.
    tactics.order = Order::Cheapest;
    if (findPatches(at, tactics, budget) || best)
      return;
    tactics.order = Order::ShortDetours;
    findPatches(at, tactics, budget);
  }

  /// False if the budget ran out with nothing to show.
  bool findPatches(SearchState at, const Tactics &tactics, uint64_t budget) {
    SmallVector<GroundTaskId> tasks;
    for (NodeIndex node = patching.from; node < patching.to; node = plan.nodes[node].end)
      tasks.push_back(plan.nodes[node].task);
    chart.start(tasks, at, tactics, patching.from);
    uint64_t limit = world.work + budget;
    for (unsigned found = 0; found < tuning::MaxPatches; ++found) {
      SearchProgress progress = chart.run(best ? std::min(limit, deadline()) : limit, patchBound());
      if (progress != SearchProgress::Found)
        return found > 0 || progress == SearchProgress::Exhausted;
      addPatch();
      limit = std::min(limit, world.work + budget / tuning::FurtherPatchDivisor);
    }
    return true;
  }

  /// A patch that adds as many actions as the best repair changes can only win by its cost.
  double patchBound() const {
    return !best ? NoCostBound
                 : double(drafts[best].deviation.distance) + (workspace.model.hasCosts ? 0.5 : 0) -
                       drafts[patching.base].deviation.distance;
  }

  /// What is handed over becomes part of a new subtree, so its methods have to hold.
  void addPatch() {
    Chart::Solution solution = chart.solution();
    std::vector<PlanNode> patch = chart.extractTree();
    patch.erase(patch.begin());
    if (!solution.openTask)
      return addDraft(patching.to, std::move(patch), solution.state, 0);
    for (NodeIndex iteration : patching.handovers)
      if (plan.nodes[iteration].task == solution.openTask)
        addDraft(iteration, patch, solution.state, patching.to);
  }

  /// Iterations of a loop can be left out, when their work has been done some other way.
  void addOmissions(StateId state) {
    NodeIndex node = patching.from;
    for (NodeIndex iteration : patching.handovers)
      if (node >= firstOpen && iteration != node &&
          plan.nodes[iteration].task == plan.nodes[node].task)
        addDraft(iteration, {}, state, patching.to);
  }

  /// Of the base draft with `patch` in place of the old nodes up to `to`.
  Deviation deviationWith(ArrayRef<PlanNode> patch, NodeIndex to) {
    NodeIndex from = patching.from;
    ArrayRef<PlanAction> replaced = unexecutedActions(from, to);
    for (const PlanAction &action : replaced)
      ++balance[action.task];
    auto [distance, cost] = drafts[patching.base].deviation;
    distance += replaced.size();
    uint32_t last = expectUpTo(to);
    cost -= expectedCosts[last] - expectedCosts[last - replaced.size()];
    if (workspace.model.hasCosts)
      world.restore(patching.state);
    uint32_t replayed = rederives ? executed - std::min(executed, plan.nodes[from].start) : 0;
    for (const PlanNode &node : patch) {
      if (!node.isAction())
        continue;
      if (replayed > 0) {
        --replayed;
        continue;
      }
      if (balance.contains(node.task) && balance[node.task] > 0) {
        --balance[node.task];
        --distance;
      } else {
        ++distance;
      }
      cost += !workspace.model.hasCosts ? 1 : workspace.interpreter.run(workspace.tasks, node.task);
    }
    for (const PlanAction &action : replaced)
      balance[action.task] = 0;
    return {distance, cost};
  }

  void addDraft(NodeIndex resume, std::vector<PlanNode> patch, StateId state,
                NodeIndex methodsUntil) {
    assert(patching.from <= resume && resume <= patching.to);
    const Draft &base = drafts[patching.base];
    Deviation deviation = deviationWith(patch, resume);
    auto [known, isNew] = leastDeviations.try_emplace({resume, state}, deviation);
    if ((!isNew && known->second <= deviation) || (best && deviation >= drafts[best].deviation))
      return;
    known->second = deviation;
    DraftId id =
        drafts.add({.parent = patching.base,
                    .from = patching.from,
                    .resume = resume,
                    .patch = std::move(patch),
                    .firstPatch = std::min(base.firstPatch, patching.from),
                    .state = state,
                    .methodsUntil = std::max(methodsUntil, base.methodsUntil),
                    .deviation = deviation,
                    .unexpectedFacts = static_cast<uint32_t>(unexpectedAt(resume, state).size()),
                    .progress = patching.failure + 1});
    // In the expected state the rest will most likely run, so this is not worth queueing.
    if (drafts[id].unexpectedFacts == 0)
      evaluate(id);
    else
      schedule({Attempt::Kind::Evaluate, id});
  }

  void evaluate(DraftId id) {
    Draft &draft = drafts[id];
    NodeIndex failure =
        context.forecast.firstFailure(draft.resume, draft.state, draft.methodsUntil);
    draft.progress = failure;
    if (failure != None)
      return scheduleReplans(id, failure, scopes.nearest(failure), 0);
    assert((!best || draft.deviation < drafts[best].deviation) && "no better than the best");
    best = id;
  }

  Plan assemble() const {
    assert(best && drafts[best].progress == None && "the best draft fails nowhere");
    Drafts::Spliced spliced = drafts.splice(best, plan);
    Plan repair;
    repair.tasks = workspace.tasks;
    repair.nodes = std::move(spliced.nodes);
    // An earlier restart of an unexecuted task belongs to whatever now comes first.
    NodeIndex firstUnbegun = std::min(drafts[best].firstPatch, std::max(firstOpen, 1U));
    for (PlanNode &node : llvm::drop_begin(repair.nodes, firstUnbegun))
      node.restart = None;
    repair.linkSubtrees(workspace.model);
    if (!rederives)
      repair.skipTo(firstUnbegun, executed);
    repair.listActions(plan.actions);
    labelRepair(workspace.model, plan, executed, repair, std::move(spliced.origins));
    return repair;
  }

  const RepairContext &context;
  const MendPolicy &policy;
  Workspace &workspace;
  World &world;
  const Plan &plan;
  const uint32_t executed;
  const NodeIndex firstOpen; ///< The first unexecuted node.
  const bool rederives;
  const Scopes scopes;
  const Guide guide;
  const Prefix prefix;
  Chart chart;

  Drafts drafts;
  DraftId best; ///< The closest draft that is a repair.
  uint64_t startedAt = 0;
  std::vector<Attempt> queue;
  bool isGreedy = false; ///< How the queue is ordered.
  /// The ranges that were replanned, each with its base.
  llvm::DenseSet<std::tuple<DraftId, NodeIndex, NodeIndex>> replanned;
  /// Of the drafts that resume at one node in one state, only the closest matters.
  llvm::DenseMap<std::pair<NodeIndex, StateId>, Deviation> leastDeviations;

  /// The scope at hand.
  struct Patching {
    DraftId base;
    StateId state; ///< Before its first unexecuted action.
    NodeIndex from = 0;
    NodeIndex to = 0;
    NodeIndex failure = 0;
    SmallVector<NodeIndex, 4> handovers;
    SmallVector<FactId> lostFacts;
  } patching;
  /// The last scope in which each action was free to use, as a size of `replanned`.
  IdVector<GroundTaskId, uint32_t> reusableIn;
  IdVector<GroundTaskId, uint32_t> balance; ///< Scratch space, all zero between uses.
  std::vector<StateId> expected;            ///< From the current position on, as far as needed.
  std::vector<double> expectedCosts;        ///< Up to each of those states.
};

} // namespace

std::optional<Plan> mend(const Situation &situation, const MendPolicy &policy, Limits &limits) {
  const Plan &plan = situation.plan;
  // With numbers, a search has states of its own, which leave out the counters.
  std::optional<Model> priced = pricedByMetric(situation.model);
  Workspace workspace =
      situation.model.hasNumbers
          ? Workspace(priced ? *priced : situation.model, &situation.execution, plan.tasks)
          : Workspace(situation.interpreter(), &situation.execution, plan.tasks);
  std::optional<History> ownHistory;
  History &history = situation.model.hasNumbers
                         ? ownHistory.emplace(workspace.interpreter, plan, situation.execution)
                         : situation.history();

  ForwardSimulation simulation(workspace.interpreter, plan,
                               [&](TaskId action, ArrayRef<ObjectId> args) {
                                 return policy.veto && policy.veto(action, args, workspace.world);
                               });
  Forecast &forecast =
      policy.followsLinks ? static_cast<Forecast &>(situation.causalLinks()) : simulation;
  NodeIndex failure = forecast.firstFailure(firstUnexecuted(plan, situation.executed()),
                                            history.current(), policy.checksKeptMethods ? None : 0);
  if (failure == None)
    return plan;
  return Mender({workspace, plan, history, history.expected(), forecast, limits}, policy)
      .run(failure);
}

} // namespace hddl
