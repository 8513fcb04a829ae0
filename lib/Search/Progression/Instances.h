// The ways to decompose a ground task in the current state.
#pragma once

#include "Analysis/Needs.h"
#include "State/Interpreter.h"

namespace hddl {

/// Compiles each method on first use.
class Instances {
public:
  Instances(Interpreter &interpreter, const Hierarchy &hierarchy);

  /// Whether the method's precondition can change its value.
  bool dependsOnState(MethodId method) { return compiled(method).dependsOnState; }

  /// Calls `visit` with the subtasks of instances of `method` for a task with these arguments,
  /// for those from number `from` up to `to`. With `runsAtOnce`, an action that the method begins
  /// with must be able to run now. Returns whether there are more. `visit` may change nothing in
  /// the world.
  bool forEach(MethodId method, ArrayRef<ObjectId> args, bool runsAtOnce, uint64_t from,
               uint64_t to, function_ref<void(ArrayRef<GroundTaskId>)> visit);

  GroundTaskTable tasks;

private:
  struct Compiled {
    /// The precondition, and what the subtasks need of facts that never change.
    Condition applies;
    /// That, and the literals of the first action.
    Condition begins;
    bool isViable = false;
    bool dependsOnState = false;
  };

  Compiled &compiled(MethodId method);

  Interpreter &interpreter;
  const Model &model;
  Needs needs;
  std::vector<std::unique_ptr<Compiled>> methods; ///< The initial network is the last.
};

} // namespace hddl
