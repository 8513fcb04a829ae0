// Sweeps over the calls and their methods until nothing is new. A method that was never finished is
// then struck out, and all starts again without it.
#include "Search/Relaxed/RelaxedEngine.h"

#include "Execution/History.h"
#include "State/Relaxation.h"
#include "Support/Tuning.h"

#include <deque>

namespace hddl {

namespace {

class RelaxedEngine final : public Engine {
public:
  RelaxedEngine(const PlanningTask &task, const SearchSettings &settings)
      : task(task), model(*task.model), slice(settings.slice), limits(*settings.limits),
        types(model), interpreter(model, types, task.execution), world(interpreter.world),
        relaxation(interpreter), methodsOf(model.methodsByTask()),
        neighbours(model.methods.size() + 1), executedOf(model.tasks.size()) {
    world.restore(world.initialState());
    if (task.execution)
      recall();
    else
      past = present = {world.state(), world.state()};
    addItem({}, RootMethod, bindingFor(model.network));
    begin();
  }

  Turn takeTurn(const TurnLimits &) override {
    uint64_t before = world.work;
    Turn turn;
    while (!turn.retires && world.work < before + slice)
      turn.retires = !step(turn.isProof);
    turn.work = world.work - before + 1;
    limits.steps += turn.work;
    return turn;
  }

private:
  /// A task, some of whose arguments may be open.
  struct Call {
    bool isWanted = false;
    bool mayBeDone = false;
    uint64_t appliedAt = 0;
  };
  /// A method for a call.
  struct Item {
    GroundTaskId call;
    MethodId method;
    Objects binding;
    SmallVector<GroundTaskId, 4> subtasks;
    bool mayStart = false, mayEnd = false, isStruckOut = false;
  };

  /// A method may have started in any state so far, and an executed action can be done for sure.
  void recall() {
    History history(interpreter, *task.earlier, *task.execution);
    world.restore(history.current());
    past = present = {world.state(), world.state()};
    for (auto [before, after] : llvm::zip(history.states, llvm::drop_begin(history.states)))
      for (FactId fact : world.difference(before, after)) {
        past.mayHold.set(fact, true);
        past.mustHold.set(fact, false);
      }
    for (const PlanAction &action :
         ArrayRef(task.earlier->actions).take_front(task.execution->executed))
      executedOf[task.earlier->tasks.head(action.task)].push_back(action.task);
  }

  void begin() {
    closure = present;
    everClosure = past;
    for (Call &call : calls)
      call = {};
    for (Item &item : items)
      item.mayStart = item.mayEnd = false;
  }

  void addItem(GroundTaskId call, MethodId method, Objects binding) {
    items.push_back({call, method, std::move(binding)});
    items.back().subtasks.resize(model.method(method).subtasks.size());
  }

  GroundTaskId callFor(const TaskCall &subtask, const Objects &binding) {
    Objects args = valuesIn(subtask.args, binding.data());
    GroundTaskId call = patterns.intern(subtask.task, args);
    if (call.index < calls.size())
      return call;
    calls.emplace_back();
    for (MethodId id : methodsOf[subtask.task]) {
      const Method &method = model.methods[id];
      Objects own = bindingFor(method);
      world.work += 8;
      if (llvm::all_of(llvm::zip_equal(method.head.args, args), [&](auto pair) {
            auto [term, value] = pair;
            return !value || types.unify(method, term, value, own.data());
          }))
        addItem(call, id, std::move(own));
    }
    return call;
  }

  void mark(bool &flag) { hasGrown |= !std::exchange(flag, true); }

  void visit(Item &item) {
    if (item.isStruckOut || item.mayEnd || (item.call && !calls[item.call].isWanted))
      return;
    world.work += 4;
    if (!item.mayStart &&
        !interpreter.methodHolds(item.method, Objects(item.binding).data(), everClosure.truth()))
      return;
    mark(item.mayStart);
    const Method &method = model.method(item.method);
    std::optional<Neighbours> &order =
        item.call ? neighbours[item.method.index] : neighbours.back();
    if (!order)
      order.emplace(method);
    SmallVector<bool> isDone(method.subtasks.size());
    for (auto [slot, subtask] : llvm::enumerate(method.subtasks)) {
      if (!llvm::all_of(order->earlier[slot], [&](uint32_t earlier) { return isDone[earlier]; }))
        continue;
      ++world.work;
      if (!item.subtasks[slot])
        item.subtasks[slot] = callFor(subtask, item.binding);
      Call &call = calls[item.subtasks[slot]];
      mark(call.isWanted);
      isDone[slot] = call.mayBeDone;
    }
    if (llvm::is_contained(isDone, false))
      return;
    mark(item.mayEnd);
    if (item.call)
      calls[item.call].mayBeDone = true;
  }

  /// False if the action has too many instances.
  bool visit(GroundTaskId id) {
    Call &call = calls[id];
    TaskId action = patterns.head(id);
    ArrayRef<ObjectId> args = patterns.args(id);
    if (!call.isWanted || !model.tasks[action].isAction ||
        (call.appliedAt != 0 && !relaxation.isStale(action, call.appliedAt)))
      return true;
    world.work += 4 + (call.mayBeDone ? 0 : executedOf[action].size() / 4);
    if (!call.mayBeDone && llvm::any_of(executedOf[action], [&](GroundTaskId executed) {
          return llvm::equal(
              args, task.earlier->tasks.args(executed),
              [](ObjectId wanted, ObjectId had) { return !wanted || wanted == had; });
        }))
      mark(call.mayBeDone);
    uint64_t workLimit = world.work + tuning::MaxRelaxedJoinTurns * slice;
    std::optional<Relaxation::Outcome> outcome =
        relaxation.apply(action, args, closure, [&] { return world.work >= workLimit; });
    if (!outcome)
      return false;
    call.appliedAt = outcome->time;
    everClosure.add(outcome->news);
    hasGrown |= !outcome->news.adds.empty() || !outcome->news.deletes.empty();
    if (outcome->mayRun)
      mark(call.mayBeDone);
    return true;
  }

  /// Returns whether to go on. A sweep goes down the items, over the calls, and up the items again.
  bool step(bool &isProof) {
    ++world.work;
    if (nextCall == 0 && nextItem < items.size()) {
      visit(items[nextItem++]);
      itemsLeft = nextItem;
    } else if (nextCall < calls.size()) {
      return visit(GroundTaskId(nextCall++));
    } else if (itemsLeft > 0) {
      visit(items[--itemsLeft]);
    } else {
      nextItem = nextCall = 0;
      if (std::exchange(hasGrown, false))
        return true;
      isProof = !items.front().mayEnd || !interpreter.goalHolds(closure.truth());
      return !isProof && strikeOut();
    }
    return true;
  }

  bool strikeOut() {
    bool hadEffect = false;
    for (Item &item : items) {
      hadEffect |= item.mayStart && !item.mayEnd;
      item.isStruckOut = !item.mayEnd;
    }
    begin();
    return hadEffect;
  }

  const PlanningTask &task;
  const Model &model;
  const uint64_t slice;
  Limits &limits;
  TypeIndex types;
  Interpreter interpreter;
  World &world;
  Relaxation relaxation;
  const IdVector<TaskId, SmallVector<MethodId, 4>> methodsOf;
  std::vector<std::optional<Neighbours>>
      neighbours; ///< By method; the initial network is the last.
  IdVector<TaskId, std::vector<GroundTaskId>> executedOf;

  Closure present, past;
  /// Of the states from now on, and of those together with the past ones.
  Closure closure, everClosure;
  GroundTaskTable patterns;
  IdVector<GroundTaskId, Call> calls;
  std::deque<Item> items;
  size_t nextItem = 0, nextCall = 0, itemsLeft = 0;
  bool hasGrown = false;
};

} // namespace

/// It ignores a veto and the end of a prefix. That only adds solutions, so its proofs hold.
EngineType relaxedEngine() {
  return engineType<RelaxedEngine>(HasPartialOrder | HasNumbers | HasVeto | HasPrefix |
                                   EndsWithPrefix);
}

} // namespace hddl
