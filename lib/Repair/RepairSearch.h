// The complete search for a repair of one kind.
#pragma once

#include "Repair/Repair.h"
#include "Repair/RepairSpace.h"

namespace hddl {

/// The arguments must outlive it.
class RepairSearch {
public:
  RepairSearch(const Model &model, const Plan &plan, const Execution &execution, RepairKind kind,
               const RepairOptions &options, ArrayRef<uint32_t> commitments);

  /// Like `Portfolio::advance`; the plan is a labelled repair.
  std::optional<PlanningResult> advance();

private:
  void followPrefix();
  void searchSpace();
  void start(const Model &problem, const Execution *followed);

  const Model &model;
  const Plan &plan;
  const Execution &execution;
  RepairKind kind;
  const RepairOptions &options;
  ArrayRef<uint32_t> commitments;
  std::unique_ptr<Model> unhurried; ///< `model`, in which new tasks may start at any time.
  std::unique_ptr<RepairSpace> space;
  std::optional<Portfolio> planner;
};

} // namespace hddl
