// Keeps a search from spoiling what the goal or a later task needs.
#pragma once

#include "Search/Chart/Chart.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Without this, a mistake in the first task shows only when all later ones have been tried in
/// every way. For searches from the root of the model.
class Lookahead final : public Advisor, public Estimator {
public:
  Lookahead(Workspace &workspace, const Hierarchy &hierarchy);

  /// A literal of the goal is false, and no remaining initial task can achieve it.
  bool isHopeless(const Chart &chart, const Item &item) override;
  /// The action destroys something that is needed and cannot come back, going by first callers.
  bool isUnwise(const Chart &chart, const Item &item, const Writes &writes) override;

  /// One of the method's later actions will. Seeing that now saves the subtasks before it.
  bool isUnwiseMethod(const Chart &chart, const Item &item) override;

  /// Prefers later initial tasks, then fewer false literals of the goal, then lower cost.
  double estimate(const Chart &chart, const Item &item) override;

  /// In any state that has been estimated.
  size_t mostGoalsMet() const { return mostMet; }

private:
  struct Goal {
    FactId fact;
    bool positive;
    uint32_t deadline; ///< It must hold when this many initial tasks are done.
  };

  bool isMet(const Goal &goal) const { return world.state().contains(goal.fact) == goal.positive; }
  bool spoils(const Chart &chart, const Item &item, FactId fact, bool value) const;

  World &world;
  std::vector<Goal> goals; ///< Sorted by deadline.
  llvm::DenseMap<FactId, uint32_t> goalOf;
  StateId countedIn;
  double openGoals = 0;
  size_t mostMet = 0;
};

} // namespace hddl
