// The repairs of one kind, as the solutions of an ordinary problem.
#pragma once

#include "Repair/Remainder/RestartChain.h"
#include "Repair/Remainder/RemainderProblem.h"
#include "Verify/PlanCheck.h"

namespace hddl {

/// The arguments must outlive it, and the execution must fit the plan. Kinds 3 and 4 need a plan
/// with a tree.
class RepairSpace {
public:
  RepairSpace(const Model &source, const Plan &plan, const Execution &execution, RepairKind kind,
              ArrayRef<uint32_t> commitments = {});

  /// The problem to solve. Original tasks and methods have their original ids.
  Model model;
  /// False if there were too many ways to read equal subtasks, so that it may lack repairs.
  bool isComplete = true;

  /// The labelled repair that a solution of `model` stands for.
  Plan decode(const Plan &solution) const;
  /// The plan as a tree of `model`, in which it may well fail. For kind 2, if the plan has a tree
  /// without restarts and the network is not edited, and for kinds 3 and 4 under partial order.
  /// What the plan lacks gets a method that never applies, which is added to `model`; nothing if
  /// that cannot be done.
  std::optional<Plan> image();

private:
  const Model &source;
  const Plan &plan;
  uint32_t executed;
  RepairKind kind;
  ArrayRef<uint32_t> commitments;
  PlanMap map;
  std::optional<RestartSpace> restarts;
  std::optional<ResumeSpace> resumes;
};

} // namespace hddl
