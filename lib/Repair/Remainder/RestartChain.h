// The fast case of a remainder: under a total order.
//
// The tasks under way are then the ancestors of one node, so at most one of them restarts, and all
// that follows it is the same chain of tasks whichever one does. That takes no nested helpers.
#pragma once

#include "Execution/Situation.h"
#include "Pass/PlanMap.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// The new initial network chooses which task under way to restart, if any, and then does the
/// unexecuted tasks that follow. Its size is linear in the plan. The original tasks and methods
/// keep their ids.
class RestartChain {
public:
  /// Changes `model`, which must be totally ordered. With `mayKeep`, the problem is that of kind 4:
  /// an unexecuted decomposition may stay as it is, whatever its precondition.
  RestartChain(Model &model, const Situation &situation, bool mayKeep);

  /// The repair, without labels, that a solution of the changed model stands for.
  Plan decode(const Plan &solution) const;

private:
  std::vector<TaskCall> unexecutedCalls(uint32_t from, uint32_t to) const;
  TaskId addHelper(Model &model, const Twine &name);
  MethodId addOption(Model &model, const Twine &name, TaskId task, std::vector<TaskCall> subtasks,
                     MethodId origin = {});
  void addKeepers(Model &model);
  void addChoices(Model &model);

  const Situation &situation;
  const Plan &plan;
  uint32_t firstOpen; ///< The first unexecuted node.
  PlanMap map;
  std::vector<TaskId> keepers; ///< By node: the task that keeps it or decomposes it anew.
  /// The node that each method of the first choice restarts.
  llvm::DenseMap<MethodId, uint32_t> restartOf;
};

} // namespace hddl
