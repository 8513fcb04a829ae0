// What actions, methods, events and the goal mean in the current state of a world.
#pragma once

#include "Analysis/Functions.h"
#include "IR/Plan.h"
#include "State/Condition.h"

#include <memory>

namespace hddl {

/// What an effect writes. Deletes apply before adds.
struct Writes {
  SmallVector<FactId, 8> deletes;
  SmallVector<FactId, 8> adds;
  double cost = 0;
  struct Value {
    FunctionValueId slot;
    NewValue number;
  };
  std::vector<Value> values;
  /// An update that is undefined or contradicts another. With one, the action cannot run.
  const Update *fault = nullptr;
  FunctionValueId faultySlot;
};

/// Adds the changes of `effect` to `writes`, whatever its condition. A relaxation leaves out the
/// updates.
void fireEffect(const Effect &effect, World &world, const ObjectId *binding, bool isRelaxed,
                Writes &writes);

/// Compiled effects of one schema.
class Effects {
public:
  Effects(const Schema &scope, ArrayRef<Effect> effects);

  /// Adds to `writes` what fires under `truth`. The parameters must be bound, as far as the effects
  /// use them.
  void collect(World &world, Truth truth, ObjectId *binding, Writes &writes);

private:
  ArrayRef<Effect> effects;
  std::vector<Condition> conditions; ///< Of the effects that are not unconditional.
};

/// `args` followed by unbound slots for the other variables of `schema`.
inline Objects bindingFor(const Schema &schema, ArrayRef<ObjectId> args = {}) {
  Objects binding(args.begin(), args.end());
  binding.resize(schema.variables.size());
  return binding;
}

/// The binding that a node's task and subtasks give its method. On a mismatch it is partial, and
/// `mismatch` is the node whose task does not fit.
Objects bindMethod(const Model &model, const TypeIndex &types, const Plan &plan, uint32_t node,
                   uint32_t *mismatch = nullptr);

class Interpreter {
public:
  /// `execution` tells which further predicates may change.
  Interpreter(const Model &model, const TypeIndex &types, const Execution *execution = nullptr)
      : Interpreter(model, types, fluentPredicates(model, execution)) {}
  Interpreter(const Model &model, const TypeIndex &types, SymbolSet fluents,
              std::optional<SymbolSet> counters = std::nullopt);
  /// One whose states leave out the values of counters.
  static Interpreter forSearch(const Model &model, const TypeIndex &types,
                               const Execution *execution = nullptr) {
    return {model, types, fluentPredicates(model, execution), findCounters(model, execution)};
  }

  const Model &model;
  World world;

  Truth now() const { return Truth::of(world.state()); }

  /// The arguments must have the types of the parameters.
  bool canRun(TaskId action, ArrayRef<ObjectId> args, Truth truth);
  /// The same, but for `Writes::fault`.
  bool preconditionHolds(TaskId action, ArrayRef<ObjectId> args, Truth truth);
  Writes writesOf(TaskId action, ArrayRef<ObjectId> args, Truth truth);
  void apply(const Writes &writes);
  /// Applies an action without checking its precondition, and returns its cost.
  double run(TaskId action, ArrayRef<ObjectId> args);
  // The same for an action of a plan, in the current state.
  bool canRun(const GroundTaskTable &tasks, GroundTaskId action) {
    return canRun(tasks.head(action), tasks.args(action), now());
  }
  double run(const GroundTaskTable &tasks, GroundTaskId action) {
    return run(tasks.head(action), tasks.args(action));
  }
  Writes writesOf(const Event &event);
  void disturb(const Event &event) { apply(writesOf(event)); }

  /// Whether the precondition and constraints hold for some values of the unbound parameters.
  bool methodHolds(MethodId method, ObjectId *binding, Truth truth);
  bool methodHolds(MethodId method, ObjectId *binding) {
    return methodHolds(method, binding, now());
  }
  bool goalHolds(Truth truth);
  /// Whether the action or method of a node applies now. One past the last node is the goal.
  bool stepHolds(const Plan &plan, uint32_t node);

private:
  struct CompiledAction {
    Condition precondition;
    Effects effects;
    bool hasUpdates = false;
  };
  CompiledAction &compiled(TaskId action);

  IdVector<TaskId, std::unique_ptr<CompiledAction>> actions;
  std::vector<std::unique_ptr<Condition>> methods; ///< The initial task network is the last.
  std::optional<Condition> goal;
};

/// A method with a parameter that no object can fill never applies, used or not.
bool hasInstances(const Method &method, const TypeIndex &types);

} // namespace hddl
