// One pass over the preorder, which hands each partially ordered method to the matcher.
#include "Tree/Timeline.h"

#include "Tree/Matcher.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/thread.h"

#include <future>

namespace hddl {

Spans::Spans(const Plan &plan)
    : first(plan.nodes.size(), plan.actions.size()), last(plan.nodes.size(), 0) {
  for (NodeIndex index = plan.nodes.size(); index-- > 0;) {
    const PlanNode &node = plan.nodes[index];
    if (node.isAction())
      last[index] = (first[index] = node.start) + 1;
    for (NodeIndex child = index + 1; child < node.end; child = plan.nodes[child].end) {
      first[index] = std::min(first[index], first[child]);
      last[index] = std::max(last[index], last[child]);
    }
  }
}

std::vector<uint32_t> startsOf(const Model &model, const Plan &plan) {
  if (!plan.isSequential(model))
    return Spans(plan).first;
  std::vector<uint32_t> starts;
  starts.reserve(plan.nodes.size());
  for (const PlanNode &node : plan.nodes)
    starts.push_back(node.start);
  return starts;
}

static bool isPartial(const Model &model, const PlanNode &node) {
  return !node.isAction() && !model.method(node.method).isTotallyOrdered;
}

namespace {

using MisplacementKind = Misplacement::Kind;

class Placer {
public:
  Placer(const Model &model, const TypeIndex &types, const Plan &plan, const Conditions *conditions)
      : model(model), types(types), plan(plan), conditions(conditions), spans(plan),
        latestStarts(spans.first) {
    findLatestStarts();
  }

  std::optional<Misplacement> run() {
    return finish(0, 0) == None ? std::optional(fault) : std::nullopt;
  }

  /// Goes down the tree again along the matches that were best, and notes them.
  std::optional<Placement> place() {
    if (run())
      return std::nullopt;
    Placement result{std::vector<uint32_t>(plan.nodes.size()),
                     std::vector<uint32_t>(plan.nodes.size())};
    notes = &result;
    for (unplaced = {{0, 0}}; !unplaced.empty();) {
      auto [node, ready] = unplaced.pop_back_val();
      finish(node, ready);
    }
    return result;
  }

private:
  void note(NodeIndex node, uint32_t start, const Match *match) {
    if (!notes)
      return;
    notes->starts[node] = start;
    for (auto [index, child] : llvm::enumerate(plan.children(node))) {
      notes->slots[child] = match ? match->slots[index] : index;
      if (match)
        unplaced.emplace_back(child, match->ready[index]);
    }
  }

  struct Placed {
    uint32_t end = None;
    Misplacement fault;
  };

  /// Besides its own first action, a method must precede those that a total order puts after it.
  void findLatestStarts() {
    if (!conditions)
      return;
    std::vector<uint32_t> deadlines(plan.nodes.size(), plan.actions.size());
    for (auto [index, node] : llvm::enumerate(plan.nodes)) {
      latestStarts[index] = std::min(latestStarts[index], deadlines[index]);
      uint32_t deadline = deadlines[index];
      for (NodeIndex child : llvm::to_vector<8>(llvm::reverse(plan.children(index)))) {
        deadlines[child] = deadline;
        if (!isPartial(model, node))
          deadline = std::min(deadline, spans.first[child]);
      }
    }
  }

  uint32_t fail(MisplacementKind kind, NodeIndex node, uint32_t earliest) {
    fault = {kind, node, earliest, latestStarts[node]};
    return None;
  }

  /// The first position from `from` on at which the method of `node` can start, or `None`.
  uint32_t firstStart(NodeIndex node, Objects &binding, uint32_t from) {
    if (conditions && conditions->mayBind && !conditions->mayBind(node, binding))
      return None;
    bool mustHold = conditions && conditions->mustHold(node);
    for (uint32_t position = from; position <= latestStarts[node]; ++position) {
      if (!mustHold)
        return position;
      conditions->interpreter.world.restore(conditions->states[position]);
      if (conditions->interpreter.methodHolds(plan.nodes[node].method, binding.data()))
        return position;
    }
    return None;
  }

  /// The earliest position at which the subtree of `top` is over, if it starts no sooner than
  /// `cursor`. If there is none, returns `None` and sets `fault`.
  uint32_t finish(NodeIndex top, uint32_t cursor) {
    for (NodeIndex index = top; index < plan.nodes[top].end && cursor != None;) {
      const PlanNode &node = plan.nodes[index];
      cursor = node.restart == None ? cursor : std::max(cursor, node.restart);
      if (conditions && conditions->notBefore && !node.isAction())
        cursor = std::max(cursor, conditions->notBefore(index));
      if (cursor > latestStarts[index])
        return fail(MisplacementKind::Order, index, cursor);
      cursor = node.isAction()          ? node.start + 1
               : isPartial(model, node) ? finishPartial(index, cursor)
                                        : startTotal(index, cursor);
      index = isPartial(model, node) ? node.end : index + 1;
    }
    return cursor;
  }

  uint32_t startTotal(NodeIndex node, uint32_t earliest) {
    NodeIndex mismatch = None;
    Objects binding = bindMethod(model, types, plan, node, &mismatch);
    if (mismatch != None)
      return fail(MisplacementKind::Arguments, node, earliest);
    uint32_t over = 0;
    for (NodeIndex child = node + 1; child < plan.nodes[node].end; child = plan.nodes[child].end) {
      if (spans.first[child] < over)
        return fail(MisplacementKind::Order, node, earliest);
      over = std::max(over, spans.last[child]);
    }
    uint32_t start = firstStart(node, binding, earliest);
    note(node, start, nullptr);
    return start == None ? fail(MisplacementKind::Precondition, node, earliest) : start;
  }

  /// `finish` for the child of a partially ordered method, which is asked again and again.
  uint32_t finishChild(NodeIndex child, uint32_t ready) {
    if (ready > latestStarts[child])
      return None;
    if (plan.nodes[child].isAction())
      return spans.last[child];
    auto known = placed.find({child, ready});
    if (known == placed.end()) {
      llvm::SaveAndRestore<Placement *> isOnlyTried(notes, nullptr);
      uint32_t end = finish(child, ready);
      known = placed.try_emplace({child, ready}, Placed{end, fault}).first;
    }
    if (known->second.end == None)
      fault = known->second.fault;
    return known->second.end;
  }

  uint32_t finishPartial(NodeIndex node, uint32_t earliest) {
    const Method &method = model.method(plan.nodes[node].method);
    Objects binding = bindingFor(method);
    if (GroundTaskId task = plan.nodes[node].task)
      if (plan.tasks.head(task) != method.head.task ||
          !types.unify(method, method.head.args, plan.tasks.args(task), binding.data()))
        return fail(MisplacementKind::Arguments, node, earliest);
    uint32_t start = firstStart(node, binding, earliest);
    if (start == None)
      return fail(MisplacementKind::Precondition, node, earliest);
    uint32_t leastEnd = start;
    for (NodeIndex child : plan.children(node))
      if ((leastEnd = std::max(leastEnd, finishChild(child, start))) == None)
        return start > latestStarts[child] ? fail(MisplacementKind::Order, node, earliest) : None;
    // Nothing waits for the root, so any match of it will do.
    return bestMatch(node, binding, earliest, start, node == 0 ? plan.actions.size() : leastEnd);
  }

  /// The precondition may hold at different positions for different matches. Stops at a match that
  /// is over by `goodEnough`.
  uint32_t bestMatch(NodeIndex node, const Objects &binding, uint32_t earliest, uint32_t start,
                     uint32_t goodEnough) {
    Misplacement blamed{MisplacementKind::Order, node, earliest, latestStarts[node]};
    uint32_t best = None, nextStart = None;
    auto finishOrBlame = [&](NodeIndex child, uint32_t ready) {
      uint32_t end = finishChild(child, ready);
      if (end == None && ready <= latestStarts[child] &&
          fault.kind == MisplacementKind::Precondition)
        blamed = fault;
      return end;
    };
    auto latestStart = [&](NodeIndex child) { return latestStarts[child]; };
    auto accepts = [&](Objects &extended) {
      uint32_t position = firstStart(node, extended, start);
      if (position == start)
        return true;
      nextStart = std::min(nextStart, position);
      blamed.kind = MisplacementKind::Precondition;
      return false;
    };
    std::optional<Match> chosen;
    uint32_t chosenStart = start;
    while (start < best && best > goodEnough) {
      uint32_t deadline = std::min<uint32_t>(best - 1, plan.actions.size());
      if (std::optional<Match> match =
              findMatch(model, types, plan, node, binding,
                        {start, deadline, finishOrBlame, latestStart, accepts})) {
        best = match->end;
        chosen = std::move(match);
        chosenStart = start;
      } else {
        start = std::exchange(nextStart, None);
      }
    }
    if (chosen)
      note(node, chosenStart, &*chosen);
    fault = blamed;
    return best;
  }

  const Model &model;
  const TypeIndex &types;
  const Plan &plan;
  const Conditions *conditions;
  const Spans spans;
  std::vector<uint32_t> latestStarts;
  llvm::DenseMap<std::pair<NodeIndex, uint32_t>, Placed> placed; ///< By child and ready time.
  Misplacement fault;
  Placement *notes = nullptr;
  SmallVector<std::pair<NodeIndex, uint32_t>> unplaced; ///< With their ready times.
};

/// The placer recurses once for each partially ordered method on a path. A deep tree gets a thread
/// with a stack to match.
void withStackFor(const Model &model, const Plan &plan, function_ref<void()> work) {
  constexpr size_t SafeDepth = 64, BytesPerLevel = 8192;
  size_t depth = 0;
  SmallVector<NodeIndex> ends;
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    while (!ends.empty() && ends.back() <= index)
      ends.pop_back();
    if (isPartial(model, node))
      ends.push_back(node.end);
    depth = std::max(depth, ends.size());
  }
  if (depth <= SafeDepth)
    return work();
  size_t bytes = (depth + SafeDepth) * BytesPerLevel;
  if (bytes > std::numeric_limits<unsigned>::max())
    throw std::bad_alloc();
  std::packaged_task<void()> task(work);
  llvm::thread(std::optional<unsigned>(bytes), [&] { task(); }).join();
  task.get_future().get();
}

} // namespace

std::optional<Misplacement> findMisplacement(const Model &model, const TypeIndex &types,
                                             const Plan &plan, const Conditions *conditions) {
  assert(!plan.isFlat() && (!conditions || conditions->states.size() == plan.actions.size() + 1));
  std::optional<Misplacement> result;
  withStackFor(model, plan, [&] { result = Placer(model, types, plan, conditions).run(); });
  return result;
}

std::optional<Placement> findPlacement(const Model &model, const TypeIndex &types, const Plan &plan,
                                       const Conditions &conditions) {
  std::optional<Placement> result;
  withStackFor(model, plan, [&] { result = Placer(model, types, plan, &conditions).place(); });
  return result;
}

} // namespace hddl
