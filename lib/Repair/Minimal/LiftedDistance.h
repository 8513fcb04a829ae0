// The exact search for the closest repair that needs no grounding.
#pragma once

#include "Repair/Minimal/Balances.h"
#include "Repair/Minimal/Expiry.h"
#include "Repair/Repair.h"
#include "Repair/RepairSpace.h"
#include "Search/Chart/Lookahead.h"

namespace hddl {

/// A* in the chart, for a totally ordered model without commitments. Each old action is a token
/// that one run of it spends, and any other run costs 1. The balances of the tokens that are left
/// are the estimate, so a step that dooms an old action is seen to do so at once. A token that has
/// expired is spent at a cost of 1.
///
/// Its cost bound is a distance. The arguments must outlive it.
class LiftedDistance final : public Engine, Estimator {
public:
  LiftedDistance(const Situation &situation, RepairKind kind, const RepairOptions &options)
      : situation(situation), kind(kind), options(options) {}

  Turn takeTurn(const TurnLimits &limits) override;

private:
  struct Shift {
    Balances::Entries entries;
    uint32_t bound = 0;
  };

  void setUp();
  double spend(TaskId action, ArrayRef<ObjectId> args);
  double dropExpired(const Item &item);
  double estimate(const Chart &chart, const Item &item) override;
  bool isAdmissible() const override { return true; }
  void noteShift(StateId before, StateId state);
  uint32_t shiftAfter(StateId before, StateId state);
  Plan extractRepair();

  const Situation &situation;
  const RepairKind kind;
  const RepairOptions &options;
  size_t lowerBound = 0;
  std::optional<RepairSpace> space; ///< Kind 2 follows the prefix instead.
  std::optional<Workspace> workspace;
  std::optional<History> history;
  Prefix prefix;
  std::optional<Guide> guide;
  std::optional<Lookahead> lookahead;
  std::optional<Balances> balances;
  std::optional<Expiry> expiry;
  std::optional<Chart> chart;

  /// Tokens are numbered in a row, those of one action together.
  uint32_t firstToken = 0;
  IdVector<GroundTaskId, uint32_t> tokensFrom;
  std::vector<GroundTaskId> owners;
  std::vector<Shift> shifts;
  IdVector<StateId, uint32_t> shiftOf;
};

} // namespace hddl
