// Compiles a repair of kind 3 or 4 into an ordinary planning problem from the current state.
#pragma once

#include "IR/Execution.h"
#include "Pass/PlanMap.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Makes `model` start in the current state of an execution that fits `plan`.
void startFromCurrentState(Model &model, const Plan &plan, const Execution &execution);

/// The new initial network chooses which task under way to restart, if any, and then does the
/// unexecuted tasks that follow. Its size is linear in the plan. The original tasks and methods
/// keep their ids.
class RestartSpace {
public:
  /// Changes `model`, which must be totally ordered. The plan needs a tree and must outlive this.
  /// With `mayKeep`, the space is that of kind 4: an unexecuted decomposition may stay as it is,
  /// whatever its precondition.
  RestartSpace(Model &model, const Plan &plan, const Execution &execution, bool mayKeep = false);

  /// The repair, without labels, that a solution of the changed model stands for. `source` is the
  /// model as it was.
  Plan decode(const Plan &solution, const Model &source) const;

private:
  TaskCall callOf(uint32_t node) const;
  std::vector<TaskCall> unexecutedCalls(uint32_t from, uint32_t to) const;
  TaskId addHelper(Model &model, const Twine &name);
  MethodId addOption(Model &model, const Twine &name, TaskId task, std::vector<TaskCall> subtasks,
                     MethodId origin = {});
  void addKeepers(Model &model);
  void addChoices(Model &model);

  const Plan &plan;
  uint32_t executed;
  uint32_t firstOpen; ///< The first unexecuted node.
  PlanMap map;
  std::vector<TaskId> keepers; ///< By node: the task that keeps it or decomposes it anew.
  /// The node that each method of the first choice restarts.
  llvm::DenseMap<MethodId, uint32_t> restartOf;
};

} // namespace hddl
