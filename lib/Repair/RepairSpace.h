// The repairs of one kind, as the solutions of an ordinary problem.
#pragma once

#include "Repair/Remainder/RemainderProblem.h"
#include "Repair/Remainder/RestartChain.h"
#include "Search/Scheduler.h"
#include "Verify/PlanCheck.h"

namespace hddl {

/// The arguments must outlive it, and the execution must fit the plan. Kinds 3 and 4 need a plan
/// with a tree.
class RepairSpace {
public:
  /// What `hddl-rewrite` prints must not change from release to release. That form leaves out the
  /// benefit of the doubt, `Excused::MaybePast`.
  enum class Form { Searched, Printed };

  RepairSpace(const Situation &situation, RepairKind kind, ArrayRef<uint32_t> commitments = {},
              Form form = Form::Searched);

  /// The problem to solve. Original tasks and methods have their original ids.
  Model model;
  /// False if there were too many ways to read equal subtasks, so that it may lack repairs.
  bool isComplete() const { return !remainder || remainder->remainder.isComplete; }

  /// The labelled repair that a solution of `model` stands for.
  Plan decode(const Plan &solution) const;
  /// What the result of a search of `model` means for the repairs.
  Turn interpret(std::optional<PlanningResult> result) const;

  /// The plan as a tree of `model`, in which it may well fail. For kind 2, if the plan has a tree
  /// without restarts and the network is not edited, and for kinds 3 and 4 under partial order.
  Plan makeDraft();

private:
  const Situation &situation;
  RepairKind kind;
  ArrayRef<uint32_t> commitments;
  PlanMap map;
  std::optional<RestartChain> chain;
  std::optional<RemainderProblem> remainder;
};

} // namespace hddl
