// The complete search for a repair of one kind.
#pragma once

#include "Repair/Repair.h"
#include "Repair/RepairSpace.h"

namespace hddl {

/// The arguments must outlive it.
class RepairSearch final : public Engine {
public:
  RepairSearch(const Situation &situation, RepairKind kind, const RepairOptions &options,
               ArrayRef<uint32_t> commitments)
      : situation(situation), kind(kind), options(options), commitments(commitments) {}

  /// Its plan is a labelled repair, and it retires with that. Each turn counts as one slice.
  Turn takeTurn(const TurnLimits &) override;

private:
  void followPrefix();
  void searchSpace();
  void start(const Model &problem, const Execution *followed);

  const Situation &situation;
  RepairKind kind;
  const RepairOptions &options;
  ArrayRef<uint32_t> commitments;
  std::unique_ptr<Model> unreleased; ///< The model, in which new tasks may start at any time.
  std::unique_ptr<RepairSpace> space;
  std::optional<Scheduler> planner;
};

} // namespace hddl
