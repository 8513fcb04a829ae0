// Takes a plan of a transformed model back to the model that it came from.
#pragma once

#include "IR/Plan.h"

namespace hddl {

/// No transformation adds or removes objects, so only tasks and methods need mapping.
struct PlanMap {
  struct TaskOrigin {
    /// None for a helper. A helper action vanishes; a helper task gives way to its subtasks.
    TaskId task;
    /// In terms of the parameters of the transformed task.
    Terms args;
  };

  /// Maps everything in `model` to itself.
  static PlanMap identity(const Model &model);

  IdVector<TaskId, TaskOrigin> tasks;
  IdVector<MethodId, MethodId> methods;

  /// Add to the transformed model and to this map at once. Without an origin, they add a helper.
  /// The name is made unique.
  TaskId addTask(Model &model, Task task, TaskOrigin origin = {});
  MethodId addMethod(Model &model, Method method, MethodId origin = {});

  /// The result has no labels. It is linked against `source` unless `source` is null.
  Plan decode(const Plan &plan, const Model *source) const;
  /// The map from this one's transformed model straight to the source of `earlier`.
  PlanMap after(const PlanMap &earlier) const;
};

} // namespace hddl
