// What a plan's text leaves open: the subtask that each node is, and all objects of its method.
#pragma once

#include "Execution/Situation.h"

namespace hddl {

struct Instance {
  /// Among the subtasks of its parent's method as they are written, or among the initial tasks.
  uint32_t index = 0;
  /// For the method's parameters. One that only a false precondition mentions has no object.
  Objects arguments;
};

/// By node. The inputs must fit each other.
std::vector<Instance> findInstances(const Situation &situation);

} // namespace hddl
