// A depth-first search over which action runs next. A method starts as soon as it can, since that
// never rules anything out.
#include "Repair/Partial/Reorder.h"

#include "State/Relaxation.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

namespace hddl {

namespace {

/// A node has two events: its start, numbered like the node, and its end.
class Reorderer {
public:
  Reorderer(const Readings &tree, const ActionVeto &veto)
      : plan(tree.plan), veto(veto), interpreter(Interpreter::forSearch(tree.model, tree.types)),
        world(interpreter.world), count(plan.nodes.size()), successors(2 * count),
        waitsFor(2 * count), bindings(count), leaves(plan.actions.size()) {
    for (auto [index, node] : llvm::enumerate(plan.nodes)) {
      addEdge(index, count + index);
      if (node.isAction()) {
        leaves[node.start] = index;
        continue;
      }
      Reading reading = tree.any(index);
      bindings[index] = std::move(reading.binding);
      std::vector<NodeIndex> childAt = reading.childrenBySlot(plan.children(index));
      for (NodeIndex child : plan.children(index)) {
        addEdge(index, child);
        addEdge(count + child, count + index);
      }
      for (auto [earlier, later] : tree.model.method(node.method).orderingPairs())
        addEdge(count + childAt[earlier], childAt[later]);
    }
    ready.insert(rankOf(0));
  }

  std::optional<Plan> run(uint64_t maxWork) {
    world.restore(world.initialState());
    if (!mayFinish())
      return std::nullopt;
    settle();
    std::vector<Frame> path = {{world.save(), happened.size()}};
    while (!path.empty() && world.work < maxWork) {
      Frame &frame = path.back();
      undoTo(frame.happened);
      world.restore(frame.state);
      if (happened.size() == 2 * count && interpreter.goalHolds(interpreter.now()))
        return reordered();
      auto next = ready.lower_bound(frame.nextPosition);
      if (next == ready.end() || *next >= leaves.size()) {
        path.pop_back();
        continue;
      }
      frame.nextPosition = *next + 1;
      if (!runAction(*next))
        continue;
      settle();
      StateId state = world.save();
      if (seen.insert({state.index, happenedHash}).second)
        path.push_back({state, happened.size()});
    }
    return std::nullopt;
  }

private:
  struct Frame {
    StateId state;
    size_t happened = 0;
    uint32_t nextPosition = 0;
  };

  void addEdge(uint32_t from, uint32_t to) {
    successors[from].push_back(to);
    ++waitsFor[to];
  }

  /// Actions go by their old position. All other events come after those.
  uint32_t rankOf(uint32_t event) const {
    return event < count && plan.nodes[event].isAction() ? plan.nodes[event].start
                                                         : leaves.size() + event;
  }

  /// Most broken plans lack something that none of their actions gives. This sees that at once.
  bool mayFinish() {
    Closure closure{world.state(), world.state()};
    std::vector<PlanAction> waiting = plan.actions;
    auto runs = [&](const PlanAction &action) {
      TaskId schema = plan.tasks.head(action.task);
      if (!interpreter.canRun(schema, plan.tasks.args(action.task), closure.truth()))
        return false;
      closure.add(interpreter.writesOf(schema, plan.tasks.args(action.task), closure.truth()));
      return true;
    };
    while (std::erase_if(waiting, runs) != 0) {
    }
    return waiting.empty();
  }

  void happen(uint32_t event) {
    world.work += 2;
    ready.erase(rankOf(event));
    happened.push_back(event);
    happenedHash ^= mixHash(mixHash(1, event), 0);
    for (uint32_t next : successors[event])
      if (--waitsFor[next] == 0)
        ready.insert(rankOf(next));
  }

  void undoTo(size_t size) {
    for (; happened.size() > size; happened.pop_back()) {
      for (uint32_t next : successors[happened.back()])
        if (waitsFor[next]++ == 0)
          ready.erase(rankOf(next));
      ready.insert(rankOf(happened.back()));
      happenedHash ^= mixHash(mixHash(1, happened.back()), 0);
    }
  }

  /// Lets all happen that can without an action.
  void settle() {
    for (size_t before = None; std::exchange(before, happened.size()) != happened.size();)
      for (auto next = ready.lower_bound(leaves.size()); next != ready.end();) {
        uint32_t rank = *next, event = rank - leaves.size();
        ++world.work;
        if (event >= count ||
            interpreter.methodHolds(plan.nodes[event].method, Objects(bindings[event]).data()))
          happen(event);
        next = ready.upper_bound(rank);
      }
  }

  bool runAction(uint32_t position) {
    TaskId schema = plan.tasks.head(plan.actions[position].task);
    ArrayRef<ObjectId> args = plan.tasks.args(plan.actions[position].task);
    world.work += 8;
    if (!interpreter.canRun(schema, args, interpreter.now()) || (veto && veto(schema, args, world)))
      return false;
    interpreter.run(schema, args);
    happen(leaves[position]);
    return true;
  }

  Plan reordered() const {
    Plan result = plan;
    result.actions.clear();
    for (uint32_t event : happened)
      if (rankOf(event) < leaves.size()) {
        result.nodes[event].start = result.actions.size();
        result.actions.push_back(plan.actions[rankOf(event)]);
      }
    result.deriveStarts();
    return result;
  }

  const Plan &plan;
  const ActionVeto &veto;
  Interpreter interpreter;
  World &world;
  const size_t count;
  std::vector<SmallVector<uint32_t, 2>> successors;
  std::vector<uint32_t> waitsFor;
  std::vector<Objects> bindings;
  std::vector<NodeIndex> leaves; ///< By old position.

  std::set<uint32_t> ready; ///< By rank.
  std::vector<uint32_t> happened;
  uint64_t happenedHash = 0;
  llvm::DenseSet<std::pair<uint32_t, uint64_t>> seen;
};

} // namespace

std::optional<Plan> reorder(const Readings &tree, const ActionVeto &veto, uint64_t maxWork) {
  return Reorderer(tree, veto).run(maxWork);
}

} // namespace hddl
