// Which subtask of a method is the last that could lead to a given action.
#pragma once

#include "Search/Chart/Workspace.h"

namespace hddl {

/// Decomposes the subtasks from the last to the first, with arguments left open where only the
/// state could tell them. It errs toward later subtasks. Its steps count as work of the world.
class Producers {
public:
  Producers(World &world, const Rules &rules)
      : world(world), rules(rules), staticParts(world.model.methods.size()) {}

  /// Forgets the method before it. `binding` may be partial.
  void analyse(const Method &method, const ObjectId *binding);
  /// How many subtasks are done when none is left that could lead to `action`.
  uint32_t deadlineOf(TaskId action, ArrayRef<ObjectId> args) const;

private:
  /// Which arguments are given, a bit for each.
  using Shape = uint64_t;

  void add(const TaskCall &call, const ObjectId *binding, uint32_t deadline);
  void decompose(GroundTaskId pattern, MethodId id);
  Condition &staticPartOf(MethodId id);

  World &world;
  const Rules &rules;
  IdVector<MethodId, std::unique_ptr<Condition>> staticParts;
  GroundTaskTable patterns; ///< Tasks with some of their arguments.
  IdVector<GroundTaskId, uint32_t> deadlines;
  IdVector<TaskId, SmallVector<Shape, 2>> shapes;
};

} // namespace hddl
