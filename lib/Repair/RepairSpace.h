// The repairs of one kind, as the solutions of an ordinary problem.
#pragma once

#include "Passes/RestartSpace.h"
#include "Verify/PlanCheck.h"

namespace hddl {

/// The arguments must outlive it, and the execution must fit the plan. Kinds 3 and 4 need a totally
/// ordered model and a plan with a tree.
class RepairSpace {
public:
  RepairSpace(const Model &source, const Plan &plan, const Execution &execution, RepairKind kind,
              ArrayRef<uint32_t> commitments = {});

  /// The problem to solve. Original tasks and methods have their original ids.
  Model model;

  /// The labelled repair that a solution of `model` stands for.
  Plan decode(const Plan &solution) const;

private:
  const Model &source;
  const Plan &plan;
  uint32_t executed;
  RepairKind kind;
  ArrayRef<uint32_t> commitments;
  PlanMap map;
  std::optional<RestartSpace> restarts;
};

} // namespace hddl
