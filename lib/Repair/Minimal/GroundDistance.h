// The exact search for the closest repair on the ground problem, under any order.
#pragma once

#include "Repair/Repair.h"
#include "Repair/RepairSpace.h"
#include "Search/Chart/Chart.h"
#include "Search/Progression/Progression.h"

namespace hddl {

/// Searches the ground repair problem cheapest first. Distance counts multisets, so a state also
/// records which old actions have been reused: each is a token that one run of the action spends.
///
/// Landmarks give the bound. Each is a set of additions and drops of which any repair has one. They
/// are paid in advance, so the first action from each set is free; that takes a token as well.
///
/// Its cost bound is a distance. The arguments must outlive it.
class GroundDistance final : public Engine {
public:
  GroundDistance(const Situation &situation, RepairKind kind, const RepairOptions &options)
      : situation(situation), kind(kind), options(options) {}

  Turn takeTurn(const TurnLimits &limits) override;

private:
  struct Tokens {
    SmallVector<FactId, 1> reuses;
    FactId landmark;
    bool isFree = true; ///< A helper or a replay.
  };

  struct Step {
    SearchProgress progress;
    size_t cost = 0; ///< Of the solution, if there is one. None to come costs less.
    StateId state;
  };

  uint64_t setUp();
  void startProgression();
  Step search(size_t costBound);
  void addTokens();
  void addLandmarks();
  double spend(TaskId action);
  std::optional<Plan> extractIfCloser(const Step &found, size_t distance);

  const Situation &situation;
  const RepairKind kind;
  const RepairOptions &options;
  size_t lowerBound = 0;
  uint64_t groundingBudget = 0;
  std::optional<RepairSpace> space;
  Model ground;
  PlanMap map;
  std::optional<Workspace> workspace;
  std::optional<Chart> chart;
  // In place of the chart, under partial order.
  std::optional<Hierarchy> hierarchy;
  std::optional<Progression> progression;
  IdVector<TaskId, Tokens> tokens;
  std::vector<FactId> reuses, landmarks;
  size_t lost = 0; ///< Old actions that no repair can have.
};

} // namespace hddl
