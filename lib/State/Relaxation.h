// Bounds every state that actions can reach from a given one.
#pragma once

#include "State/Interpreter.h"
#include "State/Ranges.h"

namespace hddl {

/// Every reachable state has all of `mustHold` and nothing beyond `mayHold`.
struct Closure {
  FactSet mayHold;
  FactSet mustHold;

  /// Null if functions may have any value.
  std::shared_ptr<const Ranges> ranges = nullptr;

  Truth truth() const { return {&mayHold, &mustHold, ranges.get()}; }
  void add(const Writes &writes) {
    for (FactId fact : writes.adds)
      mayHold.set(fact, true);
    for (FactId fact : writes.deletes)
      mustHold.set(fact, false);
  }
  bool contains(const Closure &other) const {
    return other.mayHold.isSubsetOf(mayHold) && mustHold.isSubsetOf(other.mustHold);
  }
  /// Whether it has the current state.
  bool contains(const World &world) const {
    return world.state().isSubsetOf(mayHold) && mustHold.isSubsetOf(world.state()) &&
           (!ranges || ranges->contain(world));
  }
};

/// Applies all actions that might run, without forgetting anything, until nothing is new.
class Relaxation {
public:
  explicit Relaxation(Interpreter &interpreter);

  /// Of the current state. Gives up when the world's work count passes `workLimit`.
  std::optional<Closure> close(uint64_t workLimit) {
    return close([&] { return interpreter.world.work >= workLimit; });
  }
  std::optional<Closure> close(function_ref<bool()> shouldStop);

  struct Outcome {
    uint64_t time = 0;
    bool mayRun = false;
    Writes news; ///< What the closure has gained.
  };
  /// Applies the instances of one action. Those of `args` that are set restrict them. Nothing if it
  /// was stopped.
  std::optional<Outcome> apply(TaskId action, ArrayRef<ObjectId> args, Closure &closure,
                               function_ref<bool()> shouldStop);
  /// Whether something that the action reads has changed since it was applied at `time`.
  bool isStale(TaskId action, uint64_t time);

private:
  struct Action {
    Condition precondition; ///< Binds the parameters that the effects use.
    SmallVector<PredicateId, 8> reads;
    uint64_t appliedAt = 0;
  };

  Action &compiled(TaskId action);

  Interpreter &interpreter;
  IdVector<TaskId, std::unique_ptr<Action>> actions;
  IdVector<PredicateId, uint64_t> changedAt;
  std::optional<Trends> trends;
  uint64_t clock = 0;
};

} // namespace hddl
