// The current state of a run, and the one that was predicted. Neither keeps anything of the past.
#pragma once

#include "State/Interpreter.h"
#include "Support/Diagnostics.h"

namespace hddl {

class Present {
public:
  struct Snapshot {
    explicit Snapshot(const World &world) : facts(world.trueFacts()), values(world.allValues()) {}

    FactTable facts;
    Valuation values;
  };

  /// Facts of predicates that `model` lacks are left out. `predicted` is nothing if the executed
  /// actions could not have run without the surprises.
  Present(const Model &model, const Snapshot &current, const std::optional<Snapshot> &predicted);
  /// The same states, for a model that has got further objects or types.
  Present(const Model &model, Present &earlier);
  Present(const Present &) = delete;
  Present &operator=(const Present &) = delete;

  const TypeIndex types;

  /// Sorted, so that their order does not depend on how they came about.
  FactTable facts() const;
  Valuation values() const;
  bool holds(const Literal &ground) const;
  bool isAsPredicted() const;

  bool canRun(TaskId action, ArrayRef<ObjectId> args) {
    return now.canRun(action, args, now.now());
  }
  void run(TaskId action, ArrayRef<ObjectId> args);

  /// Each changes the current state, and returns the ground effect that it came to. An event that
  /// cannot take place is an error, and changes nothing.
  std::optional<Effect> apply(const Event &event, Diagnostics &diags);
  Effect apply(const Observation &observed);
  /// Changes little, so that the action can run. Nothing, and no change, if it finds none.
  std::optional<Effect> enable(TaskId action, ArrayRef<ObjectId> args);

private:
  Effect change(const Writes &writes);

  Interpreter now;
  std::optional<Interpreter> prediction;
};

} // namespace hddl
