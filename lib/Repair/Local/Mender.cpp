// A best-first search over sequences of patches to the old tree.
#include "Repair/Local/Mender.h"

#include "Execution/Assessment.h"
#include "Execution/CausalLinks.h"
#include "Repair/Labels.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {
namespace {

using Progress = Search::Progress;
using Order = SearchOptions::Order;

/// The old tree with some ranges of its preorder replaced, the last being [from, resume).
struct Draft {
  uint32_t parent = None;
  uint32_t from = 0;
  uint32_t resume = 0;
  std::vector<PlanNode> patch;
  StateId state;             ///< At `resume`.
  uint32_t distance = 0;     ///< Summed over the patches.
  uint32_t methodsUntil = 0; ///< Kept methods before this node must hold.
  uint32_t drift = 0;        ///< How many facts differ from what the old plan expects there.
  /// Until that is worked out, just after the failure that the patch was made for.
  uint32_t failure = None;
};

/// To replan the whole subtrees from `from` up to and including `node`; or, without a node, to find
/// out where the draft fails.
struct Attempt {
  uint32_t draft;
  uint32_t from;
  uint32_t node;
  uint32_t level; ///< How many nearer attempts came before.
};

class Mender {
public:
  Mender(const RepairContext &context, const MendPolicy &policy)
      : context(context), policy(policy), workspace(context.workspace), world(workspace.world),
        plan(context.plan), executed(context.history.states.size() - 1),
        firstOpen(firstUnexecuted(plan, executed)), parents(plan.parents()), guide(plan),
        prefix{ArrayRef(plan.actions).take_front(executed), context.history.states},
        search(workspace, searchOptions()), replacedIn(plan.tasks.size(), None),
        balance(plan.tasks.size()), expected{context.expected} {}

  std::optional<Plan> run(uint32_t failure) {
    drafts.push_back({None,
                      firstOpen,
                      firstOpen,
                      {},
                      context.history.current(),
                      0,
                      policy.checksKeptMethods ? None : 0,
                      0,
                      failure});
    drafts[0].drift = driftAt(firstOpen, drafts[0].state).size();
    scheduleFirstAttempt(0);
    uint64_t start = world.work, careful = 60000, total = 5 * careful + 300 * plan.nodes.size();
    while (!attempts.empty() && !context.limits.reached()) {
      uint64_t spent = world.work - start;
      if (best ? spent > policy.patience : spent > total)
        break;
      // Many failures in a row would swamp best-first search; then the furthest draft goes first.
      auto isLater = [this](const Attempt &a, const Attempt &b) { return rank(a) > rank(b); };
      if (isGreedy != (!best && spent > careful)) {
        isGreedy = !isGreedy;
        std::make_heap(attempts.begin(), attempts.end(), isLater);
      }
      std::pop_heap(attempts.begin(), attempts.end(), isLater);
      Attempt attempt = attempts.back();
      attempts.pop_back();
      if (best && drafts[attempt.draft].distance + attempt.level / 2 >= drafts[*best].distance)
        continue;
      if (attempt.node == None) {
        evaluate(attempt.draft);
        continue;
      }
      replan(attempt);
      scheduleWider(attempt);
    }
    if (!best)
      return std::nullopt;
    return assemble(*best);
  }

private:
  SearchOptions searchOptions() {
    SearchOptions options;
    options.needsGoal = false;
    options.guide = &guide;
    if (policy.underWay == MendPolicy::UnderWay::Rederive)
      options.prefix = &prefix;
    // An action that the old plan has here is free. So is one that brings back a lost fact, or the
    // search would try every free detour before it.
    options.actionCost = [this](TaskId action, ArrayRef<ObjectId> args, const Writes &writes) {
      GroundTaskId task = workspace.tasks.find(action, args);
      bool isReused = replacedIn.contains(task) && replacedIn[task] == tried.size();
      bool restores =
          llvm::any_of(writes.adds, [&](FactId fact) { return llvm::is_contained(lost, fact); });
      return isReused || restores ? 0.0 : 1.0;
    };
    options.mayLeaveOpen = [this](GroundTaskId task) {
      return llvm::any_of(handovers, [&](uint32_t node) { return plan.nodes[node].task == task; });
    };
    if (policy.veto)
      options.veto = [this](TaskId action, ArrayRef<ObjectId> args) {
        return policy.veto(action, args, world);
      };
    return options;
  }

  std::tuple<uint32_t, uint32_t, uint32_t, uint32_t, uint32_t> rank(const Attempt &attempt) const {
    const Draft &draft = drafts[attempt.draft];
    uint32_t effort = attempt.level + (attempt.node == None ? 0 : 1);
    return {isGreedy ? ~draft.failure : 0, draft.distance + draft.drift + effort, ~draft.resume,
            attempt.draft, ~attempt.from};
  }

  /// The facts in which `state` differs from the one that the old plan expects before `node`.
  SmallVector<FactId> driftAt(uint32_t node, StateId state) {
    while (executed + expected.size() <= plan.positionBefore(node)) {
      GroundTaskId task = plan.actions[executed + expected.size() - 1].task;
      world.restore(expected.back());
      workspace.interpreter.run(plan.tasks.head(task), plan.tasks.args(task));
      expected.push_back(world.save());
    }
    return world.difference(state,
                            expected[std::max(executed, plan.positionBefore(node)) - executed]);
  }

  void schedule(Attempt attempt) {
    attempts.push_back(attempt);
    std::push_heap(attempts.begin(), attempts.end(),
                   [this](const Attempt &a, const Attempt &b) { return rank(a) > rank(b); });
  }

  /// The goal counts as a failure of the last node. An action cannot be replanned by itself.
  void scheduleFirstAttempt(uint32_t draft) {
    uint32_t node = std::min<uint32_t>(drafts[draft].failure, plan.nodes.size() - 1);
    if (plan.nodes[node].isAction())
      scheduleAbove({draft, node, node, 0}, 0);
    else if (node != 0)
      schedule({draft, node, node, 0});
  }

  void scheduleWider(const Attempt &attempt) {
    // Beyond this a repair is not local, and the complete search shares work better.
    constexpr uint32_t MaxLevel = 24;
    if (attempt.level == MaxLevel)
      return;
    if (attempt.from == attempt.node)
      scheduleAbove(attempt, attempt.level + 1);
    else
      scheduleEarlierSibling(attempt, attempt.level + 1);
  }

  /// An unexecuted parent is replanned whole. One that is under way can also be resumed.
  void scheduleAbove(const Attempt &attempt, uint32_t level) {
    uint32_t parent = parents[attempt.node];
    if (parent == 0 || parent < firstOpen)
      scheduleEarlierSibling(attempt, level);
    if (parent != 0)
      schedule({attempt.draft, parent, parent, level});
  }

  void scheduleEarlierSibling(const Attempt &attempt, uint32_t level) {
    auto atoms = atomsReadBy(workspace.model, plan, drafts[attempt.draft].failure);
    const Hierarchy &hierarchy = workspace.rules(search.options.prefix != nullptr).hierarchy;
    uint32_t parent = parents[attempt.node];
    for (uint32_t from = attempt.from; from > std::max(firstOpen, parent + 1);) {
      // The previous sibling or, if that is under way, its last subtree that is not.
      for (--from; parents[from] >= firstOpen && parents[from] != parent;)
        from = parents[from];
      TaskId task = plan.tasks.head(plan.nodes[from].task);
      bool matters = !policy.backjumps || llvm::any_of(atoms, [&](const Formula *atom) {
        return hierarchy.mayChange(task, atom->predicate);
      });
      if (matters && !plan.nodes[from].isAction())
        return schedule({attempt.draft, from, attempt.node, level});
    }
  }

  /// The latest draft that still has node `from`; `None` if a patch has replaced it.
  uint32_t baseFor(uint32_t draft, uint32_t from) const {
    for (; draft != 0 && from < drafts[draft].resume; draft = drafts[draft].parent)
      if (from > drafts[draft].from)
        return None;
    return draft;
  }

  /// A task that ends in a loop spans the rest of the plan. Replanning stops at the loop's next
  /// turn, and hands over to one of the old turns.
  void findHandovers(uint32_t node) {
    constexpr unsigned MaxHandovers = 4, SmallTree = 64;
    const Hierarchy &hierarchy = workspace.rules(search.options.prefix != nullptr).hierarchy;
    handovers.clear();
    for (uint32_t end = plan.nodes[node].end; !plan.nodes[node].isAction();) {
      TaskId task = plan.tasks.head(plan.nodes[node].task);
      if (node >= firstOpen && hierarchy.isRecursive(task) &&
          (!hierarchy.wanders(task) || end - node > SmallTree))
        handovers.push_back(node);
      if (node + 1 == end || handovers.size() == MaxHandovers)
        break;
      for (++node; plan.nodes[node].end != end;)
        node = plan.nodes[node].end;
      ++world.work;
    }
  }

  ArrayRef<PlanAction> unexecutedActions(uint32_t from, uint32_t to) const {
    uint32_t first = std::max(executed, plan.positionBefore(from));
    return ArrayRef(plan.actions).slice(first, std::max(first, plan.positionBefore(to)) - first);
  }

  void replan(const Attempt &attempt) {
    uint32_t from = attempt.from, to = plan.nodes[attempt.node].end;
    uint32_t base = baseFor(attempt.draft, from);
    mended = drafts[attempt.draft].failure;
    if (base == None || !tried.insert({base, from, to}).second)
      return;
    StateId state = from < firstOpen ? drafts[base].state
                                     : context.forecast.stateBefore(drafts[base].resume,
                                                                    drafts[base].state, from);
    SmallVector<GroundTaskId> tasks;
    for (uint32_t node = from; node < to; node = plan.nodes[node].end)
      tasks.push_back(plan.nodes[node].task);
    findHandovers(attempt.node);
    SmallVector<FactId> drift = driftAt(from, state);
    uint32_t focus = handovers.size() > 1 ? handovers.back() : to;
    for (const PlanAction &action : unexecutedActions(from, focus))
      replacedIn[action.task] = tried.size();

    // What has drifted is most likely put right by steps that mention the same objects.
    search.options.favourites.clear();
    lost.clear();
    world.restore(state);
    for (FactId fact : ArrayRef(drift).take_front(8)) {
      llvm::append_range(search.options.favourites, world.facts().args(fact));
      if (!world.state().contains(fact))
        lost.push_back(fact);
    }
    if (from == attempt.node)
      addOmissions(base, from, state);

    constexpr unsigned MaxOutcomes = 12;
    for (Order order : {Order::Cheapest, Order::ShortDetours}) {
      search.options.order = order;
      search.costBound =
          best ? double(drafts[*best].distance) - drafts[base].distance : double(None);
      search.start(tasks, state, plan.nodes[from].start, from);
      uint64_t budget = 20000 + 200 * uint64_t(focus - from), limit = world.work + budget;
      unsigned outcomes = 0;
      Progress progress = Progress::Found;
      for (; outcomes < MaxOutcomes && (progress = search.run(limit)) == Progress::Found;
           ++outcomes) {
        addDrafts(base, from, to);
        if (best && policy.patience == 0)
          return;
        limit = std::min(limit, world.work + budget / 8);
      }
      if (outcomes > 0 || progress == Progress::Exhausted || best)
        break;
    }
  }

  uint32_t distanceOf(ArrayRef<PlanNode> patch, uint32_t from, uint32_t to) {
    ArrayRef<PlanAction> replaced = unexecutedActions(from, to);
    for (const PlanAction &action : replaced)
      ++balance[action.task];
    uint32_t distance = replaced.size();
    uint32_t replayed =
        search.options.prefix ? executed - std::min(executed, plan.nodes[from].start) : 0;
    for (const PlanNode &node : patch) {
      if (!node.isAction())
        continue;
      if (replayed > 0)
        --replayed;
      else if (balance.contains(node.task) && balance[node.task] > 0)
        --balance[node.task], --distance;
      else
        ++distance;
    }
    for (const PlanAction &action : replaced)
      balance[action.task] = 0;
    return distance;
  }

  void addDrafts(uint32_t base, uint32_t from, uint32_t to) {
    Search::Solution solution = search.solution();
    std::vector<PlanNode> patch = search.extractTree();
    patch.erase(patch.begin());
    if (!solution.openTask)
      return addDraft({base, from, to, std::move(patch), solution.state});
    for (uint32_t resume : handovers)
      if (plan.nodes[resume].task == solution.openTask)
        addDraft({base, from, resume, patch, solution.state, 0, to});
  }

  /// Turns of a loop can be left out, when their work has been done some other way.
  void addOmissions(uint32_t base, uint32_t node, StateId state) {
    for (uint32_t resume : handovers)
      if (node >= firstOpen && resume != node && plan.nodes[resume].task == plan.nodes[node].task)
        addDraft({base, node, resume, {}, state, 0, plan.nodes[node].end});
  }

  /// What is handed over becomes part of a new subtree, which has to apply in full: so a draft may
  /// come with a `methodsUntil` of its own.
  void addDraft(Draft draft) {
    draft.distance =
        drafts[draft.parent].distance + distanceOf(draft.patch, draft.from, draft.resume);
    draft.methodsUntil = std::max(draft.methodsUntil, drafts[draft.parent].methodsUntil);
    auto [known, isNew] = reached.try_emplace({draft.resume, draft.state.index}, draft.distance);
    if ((!isNew && known->second <= draft.distance) ||
        (best && draft.distance >= drafts[*best].distance))
      return;
    known->second = draft.distance;
    draft.drift = driftAt(draft.resume, draft.state).size();
    draft.failure = mended + 1;
    drafts.push_back(std::move(draft));
    if (drafts.back().drift == 0)
      evaluate(drafts.size() - 1);
    else
      schedule({uint32_t(drafts.size() - 1), None, None, 0});
  }

  void evaluate(uint32_t id) {
    Draft &draft = drafts[id];
    draft.failure = context.forecast.firstFailure(draft.resume, draft.state, draft.methodsUntil);
    if (draft.failure != None)
      return scheduleFirstAttempt(id);
    best = id;
    search.costBound = draft.distance - drafts[draft.parent].distance;
  }

  Plan assemble(uint32_t last) const {
    SmallVector<const Draft *> chain;
    for (uint32_t draft = last; draft != 0; draft = drafts[draft].parent)
      chain.push_back(&drafts[draft]);
    Plan repair;
    std::vector<uint32_t> origins;
    repair.nodes.reserve(plan.nodes.size() + chain.front()->patch.size());
    uint32_t kept = 0;
    auto keepUpTo = [&](uint32_t end) {
      for (; kept < end; ++kept) {
        repair.nodes.push_back(plan.nodes[kept]);
        if (kept >= std::max(firstOpen, 1U))
          repair.nodes.back().restart = None;
        origins.push_back(kept);
      }
    };
    for (const Draft *draft : llvm::reverse(chain)) {
      keepUpTo(draft->from);
      llvm::append_range(repair.nodes, draft->patch);
      origins.resize(repair.nodes.size(), None);
      kept = draft->resume;
    }
    keepUpTo(plan.nodes.size());

    repair.tasks = workspace.tasks;
    repair.linkSubtrees(workspace.model);
    if (policy.underWay == MendPolicy::UnderWay::Restart)
      repair.skipTo(std::min(chain.back()->from, std::max(firstOpen, 1U)), executed);
    repair.listActions(plan.actions);
    labelRepair(plan, executed, repair, std::move(origins));
    return repair;
  }

  const RepairContext &context;
  const MendPolicy &policy;
  Workspace &workspace;
  World &world;
  const Plan &plan;
  uint32_t executed;
  uint32_t firstOpen;
  std::vector<uint32_t> parents;
  Guide guide;
  Prefix prefix;
  Search search;

  std::vector<Draft> drafts;
  std::optional<uint32_t> best;
  std::vector<Attempt> attempts;
  bool isGreedy = false;
  llvm::DenseSet<std::tuple<uint32_t, uint32_t, uint32_t>> tried;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, uint32_t> reached;

  uint32_t mended = 0; ///< The failure of the attempt at hand.
  SmallVector<uint32_t, 4> handovers;
  SmallVector<FactId> lost;
  /// Marks, with the number of the attempt at hand, the actions that it can reuse for free.
  IdVector<GroundTaskId, uint32_t> replacedIn;
  IdVector<GroundTaskId, uint32_t> balance; ///< Scratch space, all zero between uses.
  std::vector<StateId> expected;            ///< From the current position on, as far as needed.
};

} // namespace

std::optional<Plan> mend(const RepairContext &context, uint32_t failure, const MendPolicy &policy) {
  return Mender(context, policy).run(failure);
}

} // namespace hddl
