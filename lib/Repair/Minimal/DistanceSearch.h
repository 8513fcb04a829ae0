// The exact search for the closest repair of one kind.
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
class DistanceSearch {
public:
  DistanceSearch(const Model &model, const Plan &plan, const Execution &execution, RepairKind kind,
                 const RepairOptions &options)
      : kind(kind), source(model), plan(plan), execution(execution), options(options) {}

  const RepairKind kind;
  /// It has searched all that it can, and that proves nothing.
  bool hasGivenUp = false;

  /// Works for a few milliseconds, or until it has a repair closer than `distance`.
  std::optional<Plan> advance(size_t distance);
  /// No repair that has not been returned is closer.
  size_t lowerBound() const { return bound; }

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

  void setUp();
  void startProgression();
  Step search(size_t costBound);
  void addTokens();
  void addLandmarks();
  double spend(TaskId action);

  const Model &source;
  const Plan &plan;
  const Execution &execution;
  const RepairOptions &options;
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
  size_t bound = 0;
};

} // namespace hddl
