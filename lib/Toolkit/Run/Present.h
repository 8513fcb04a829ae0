// The current state of a run, and the one that was predicted. Neither keeps anything of the past.
#pragma once

#include "State/Interpreter.h"

namespace hddl {

class Present {
public:
  /// Facts of predicates that `model` lacks are left out. `predicted` is nothing if the executed
  /// actions could not have run without the surprises.
  Present(const Model &model, const FactTable &current, const std::optional<FactTable> &predicted);
  /// The same states, for a model that has got further objects or types.
  Present(const Model &model, Present &earlier);
  Present(const Present &) = delete;
  Present &operator=(const Present &) = delete;

  const TypeIndex types;

  /// Sorted, so that their order does not depend on how they came about.
  FactTable facts() const;
  bool holds(const Literal &ground) const;
  bool isAsPredicted() const;

  bool canRun(TaskId action, ArrayRef<ObjectId> args) {
    return now.canRun(action, args, now.now());
  }
  void run(TaskId action, ArrayRef<ObjectId> args);

  /// Each changes the current state, and returns the ground effect that it came to.
  Effect apply(const Event &event);
  Effect apply(const Observation &observed);
  /// Changes few facts, so that the action can run. Nothing, and no change, if it finds none.
  std::optional<Effect> enable(TaskId action, ArrayRef<ObjectId> args);

private:
  Effect change(const Writes &writes);

  Interpreter now;
  std::optional<Interpreter> prediction;
};

} // namespace hddl
