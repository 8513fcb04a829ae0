// Loops that refill a resource, such as "recharge whenever you like".
//
// Such a loop is an initial task that nothing is ordered with. It may end at once, or run one
// action that changes only numbers and go on. Its iterations belong in the middle of other tasks,
// where a search that does one task at a time cannot put them. So that search leaves the loops out
// and refills wherever it can. Afterwards the iterations that are needed are woven into its plan.
#pragma once

#include "Search/Engine.h"
#include "Search/Thrift/ResourceUse.h"

namespace hddl {

/// The initial network, or the method below it that has the real tasks if it has just one. A repair
/// problem is like that.
struct MainNetwork {
  /// By the first method that has no parameters.
  explicit MainNetwork(const Model &model);
  /// By the methods of a plan.
  MainNetwork(const Model &model, const Plan &plan);

  const Method *method;
  /// The methods from the root down to it.
  std::vector<MethodId> wrappers;
};

/// A plan without its loops.
struct Skeleton {
  GroundTaskTable tasks;
  std::vector<GroundTaskId> actions;
  /// The subtree of each initial task. An action's `start` is its index in `actions`.
  std::vector<std::vector<PlanNode>> parts;
};

class RefillLoops {
public:
  /// Finds none unless the network is ground. The interpreter's model may have other
  /// orderings.
  RefillLoops(Interpreter &interpreter, const Model &model, MainNetwork main,
              const ResourceUse &resourceUse, ActionVeto veto);

  bool empty() const { return loops.empty(); }
  bool isLoop(uint32_t initialTask) const;

  /// Runs iterations while they make the current state better. Returns the change in use of
  /// resources.
  double refill() {
    return refill([](const Iteration &) {});
  }

  /// With as few iterations as it finds, though it leaves in those among `wanted`. Nothing if the
  /// result is no solution.
  std::optional<Plan> weave(Skeleton skeleton, ArrayRef<GroundTaskId> wanted = {});

private:
  struct Way {
    MethodId method;
    Objects binding;
    Condition condition;
  };
  struct Call {
    TaskId task;
    Objects args;
    MethodId method = {};
  };
  struct Loop {
    uint32_t initialTask = 0;
    /// The tasks that lead from the initial task to the loop, each the only subtask of the last.
    std::vector<Call> path;
    Call end; ///< The loop itself, with its empty method.
    std::vector<Way> ways;
  };
  struct Iteration {
    const Loop *loop = nullptr;
    MethodId method;
    Call action;
    double change = 0;
  };
  /// An iteration, or else an action of the skeleton.
  struct Step {
    GroundTaskId action;
    const Loop *loop = nullptr;
    MethodId method = {};
  };

  bool findLoop(Call call, Loop &loop) const;
  std::optional<Iteration> findIteration(Loop &loop);
  double refill(function_ref<void(const Iteration &)> onIteration);
  bool runs(const GroundTaskTable &tasks, ArrayRef<Step> steps);
  Plan assemble(const Skeleton &skeleton, ArrayRef<Step> steps) const;

  Interpreter &interpreter;
  const Model &model;
  const MainNetwork main;
  World &world;
  const ResourceUse &resourceUse;
  ActionVeto veto;
  IdVector<TaskId, SmallVector<MethodId, 4>> methodsOf;
  std::vector<Loop> loops;
};

} // namespace hddl
