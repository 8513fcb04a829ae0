// Matches children to subtasks by backtracking, and places each precondition as early as it can.
#include "Verify/PartialOrderCheck.h"

#include "Execution/Failure.h"
#include "Execution/History.h"
#include "IR/Printer.h"

namespace hddl {
namespace {

class PartialOrderChecker {
public:
  PartialOrderChecker(Interpreter &interpreter, const Plan &plan)
      : interpreter(interpreter), model(interpreter.model), plan(plan),
        firstAction(plan.nodes.size(), plan.actions.size()), afterActions(plan.nodes.size(), 0) {}

  std::optional<Fault> check(const Execution &execution) {
    if (auto fault = measureSubtrees())
      return fault;
    for (Playback playback(interpreter, plan, execution);; playback.runNext()) {
      states.push_back(interpreter.world.save());
      bool atEnd = playback.position() == plan.actions.size();
      if (atEnd ? !interpreter.goalHolds(interpreter.now()) : !playback.canRunNext())
        return explainAction(interpreter, plan, execution, playback.position()).asFault();
      if (atEnd)
        return placeAll();
    }
  }

private:
  /// A method being placed. Its subtasks are sorted, so those that one waits for come before it.
  struct Frame {
    uint32_t node = 0;
    uint32_t earliest = 0;
    std::vector<SmallVector<unsigned, 2>> waitsFor;
    SmallVector<uint32_t, 8> unmatched;
    SmallVector<uint32_t, 8> children; ///< For the subtasks matched so far.
    SmallVector<uint32_t, 8> choices;  ///< Their indices in `unmatched`.
    SmallVector<uint32_t, 8> finish;   ///< When each placed child is over.
    uint32_t start = 0;                ///< Where the precondition holds under this match.
    uint32_t bestFinish = None;
    bool hasMatched = false;
  };

  std::optional<Fault> measureSubtrees() {
    std::vector<bool> isLeaf(plan.actions.size());
    for (size_t index = plan.nodes.size(); index-- > 0;) {
      if (const PlanNode &node = plan.nodes[index]; node.isAction()) {
        isLeaf[node.start] = true;
        firstAction[index] = node.start;
        afterActions[index] = node.start + 1;
      }
      for (uint32_t child : plan.children(index)) {
        firstAction[index] = std::min(firstAction[index], firstAction[child]);
        afterActions[index] = std::max(afterActions[index], afterActions[child]);
      }
    }
    size_t stray = llvm::find(isLeaf, false) - isLeaf.begin();
    if (stray == isLeaf.size())
      return std::nullopt;
    return Fault{wordAt(plan.actions[stray].loc),
                 describeAction(model, plan, stray) + " is not part of the tree"};
  }

  const Method &methodOf(const Frame &frame) const {
    return model.method(plan.nodes[frame.node].method);
  }

  bool unify(const Method &method, const TaskCall &call, uint32_t node, Objects &binding) const {
    GroundTaskId task = plan.nodes[node].task;
    return plan.tasks.head(task) == call.task &&
           interpreter.world.types.unify(method, call.args, plan.tasks.args(task), binding.data());
  }

  /// The binding of the match so far; nothing if it does not fit.
  std::optional<Objects> bind(const Frame &frame) const {
    const Method &method = methodOf(frame);
    Objects binding = bindingFor(method);
    if (frame.node != 0 && !unify(method, method.head, frame.node, binding))
      return std::nullopt;
    for (auto [subtask, child] : llvm::zip(method.subtasks, frame.children))
      if (!unify(method, subtask, child, binding))
        return std::nullopt;
    return binding;
  }

  bool mayTake(const Frame &frame, size_t choice, Objects binding) const {
    uint32_t child = frame.unmatched[choice];
    size_t slot = frame.children.size();
    return child != None &&
           unify(methodOf(frame), methodOf(frame).subtasks[slot], child, binding) &&
           llvm::all_of(frame.waitsFor[slot], [&](unsigned earlier) {
             return afterActions[frame.children[earlier]] <= firstAction[child];
           });
  }

  /// Moves on to the next way to assign children to subtasks that fits names and action order.
  bool nextMatch(Frame &frame, bool isFirst) const {
    for (size_t from = 0; true; isFirst = false) {
      while (isFirst || from != 0) {
        std::optional<Objects> binding = bind(frame);
        if (binding && frame.children.size() == frame.unmatched.size())
          return true;
        while (binding && from < frame.unmatched.size() && !mayTake(frame, from, *binding))
          ++from;
        if (!binding || from >= frame.unmatched.size())
          break;
        frame.choices.push_back(from);
        frame.children.push_back(std::exchange(frame.unmatched[from], None));
        from = 0;
        isFirst = true;
      }
      if (frame.children.empty())
        return false;
      from = frame.choices.pop_back_val();
      frame.unmatched[from++] = frame.children.pop_back_val();
    }
  }

  /// Moves on to the next match under which the precondition holds somewhere.
  bool nextPlacement(Frame &frame, bool isFirst) {
    frame.finish.clear();
    uint32_t last = firstAction[frame.node];
    for (; nextMatch(frame, isFirst); isFirst = false) {
      frame.hasMatched = true;
      Objects binding = bind(frame).value_or(Objects());
      for (frame.start = frame.earliest; frame.start <= last; ++frame.start) {
        interpreter.world.restore(states[frame.start]);
        if (interpreter.methodHolds(plan.nodes[frame.node].method, binding.data()))
          return true;
      }
      blame(frame, " does not apply at any point that the ordering allows");
    }
    if (!frame.hasMatched)
      blame(frame, " does not fit the subtasks listed, in the order of their actions");
    return false;
  }

  /// Keeps the fault of the match that got furthest.
  void blame(const Frame &frame, StringRef what) {
    if (fault && frame.node <= blamed)
      return;
    blamed = frame.node;
    fault = {wordAt(plan.nodes[frame.node].loc),
             describeMethod(methodOf(frame)) +
                 (frame.node == 0 ? "" : " of " + describeNode(model, plan, frame.node)) +
                 what.str()};
  }

  Frame open(uint32_t node, uint32_t earliest) const {
    Frame frame;
    frame.node = node;
    frame.earliest = earliest;
    frame.unmatched = plan.children(node);
    frame.waitsFor.resize(frame.unmatched.size());
    for (auto [earlier, later] : methodOf(frame).orderingPairs())
      frame.waitsFor[later].push_back(earlier);
    return frame;
  }

  /// Finds, depth first and without recursion, the earliest point at which each subtree can be
  /// over.
  std::optional<Fault> placeAll() {
    std::vector<Frame> stack = {open(0, 0)};
    bool isPlaced = nextPlacement(stack.back(), true);
    while (true) {
      Frame &frame = stack.back();
      if (!isPlaced) {
        uint32_t finish = frame.bestFinish;
        stack.pop_back();
        if (stack.empty())
          return finish == None ? fault : std::nullopt;
        stack.back().finish.push_back(finish);
        isPlaced = finish != None || nextPlacement(stack.back(), false);
        continue;
      }
      size_t slot = frame.finish.size();
      uint32_t earliest = frame.start;
      if (slot == frame.children.size()) {
        for (uint32_t finish : frame.finish)
          earliest = std::max(earliest, finish);
        frame.bestFinish = std::min(frame.bestFinish, earliest);
        bool isBest = frame.node == 0 ||
                      frame.bestFinish <= std::max(frame.earliest, afterActions[frame.node]);
        isPlaced = !isBest && nextPlacement(frame, false);
        continue;
      }
      for (unsigned earlier : frame.waitsFor[slot])
        earliest = std::max(earliest, frame.finish[earlier]);
      uint32_t child = frame.children[slot];
      if (earliest > firstAction[child]) {
        blame(frame, " has subtasks that cannot be placed in its order");
        isPlaced = nextPlacement(frame, false);
      } else if (plan.nodes[child].isAction()) {
        frame.finish.push_back(afterActions[child]);
      } else {
        stack.push_back(open(child, earliest));
        isPlaced = nextPlacement(stack.back(), true);
      }
    }
  }

  Interpreter &interpreter;
  const Model &model;
  const Plan &plan;
  std::vector<uint32_t> firstAction;
  std::vector<uint32_t> afterActions;
  std::vector<StateId> states;
  std::optional<Fault> fault;
  uint32_t blamed = 0;
};

} // namespace

std::optional<Fault> checkPartialOrder(Interpreter &interpreter, const Plan &plan,
                                       const Execution &execution) {
  return PartialOrderChecker(interpreter, plan).check(execution);
}

} // namespace hddl
