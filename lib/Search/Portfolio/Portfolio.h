// Schedules engines. No one search suits all models, so several take turns on the same problem, and
// the first to finish, with a plan or a proof, decides. Turns are measured in counted work, so on
// one thread the result depends on the inputs alone.
#pragma once

#include "Search/Engine.h"

namespace hddl {

/// An engine's place in a portfolio.
struct Entrant {
  StringRef name;
  /// Of the work, relative to the others.
  unsigned share = 1;
  /// In turns of the first entrant.
  unsigned startsAfter = 0;
  EngineFactory make;
  /// The entrants of a portfolio that it runs in turn. `SearchSettings::only` may name these too.
  ArrayRef<Entrant> within = {};
};

struct PlanningResult {
  Verdict verdict = Verdict::Limit;
  Plan plan;        ///< Without labels.
  StringRef search; ///< The name of the entrant that decided.
  /// When minimizing: the plan is proved to be the cheapest.
  bool isOptimal = false;
};

class Portfolio {
public:
  /// `lineup` must outlive it.
  Portfolio(PlanningTask task, SearchSettings settings, ArrayRef<Entrant> lineup);
  Portfolio(const Portfolio &) = delete;
  Portfolio &operator=(const Portfolio &) = delete;

  /// Searches for a few milliseconds, so that a caller can interleave portfolios. `Unsolvable` is
  /// a proof that nothing is cheaper than `costBound`.
  std::optional<PlanningResult> advance(double costBound = NoCostBound);
  PlanningResult finish();
  /// Of all engines so far.
  uint64_t work() const;

private:
  struct Seat {
    const Entrant *entrant;
    std::unique_ptr<Engine> engine;
    uint64_t work = 0;
    uint64_t refund = 0; ///< The part of `work` that does not count against its share.
    uint64_t workAtProgress = 0;
    bool hasRetired = false;
    bool isBusy = false; ///< A thread is running it.
  };

  Seat *nextSeat();
  Turn play(Seat &seat, double costBound);
  void rewardProgress(Seat &seat, const Turn &turn);
  std::optional<PlanningResult> record(Seat &seat, Turn turn);
  std::optional<PlanningResult> advanceInParallel(double costBound);

  const PlanningTask task;
  const SearchSettings settings;
  std::vector<Seat> seats;
  uint32_t mostTasksDone = 0, mostGoalsMet = 0;
  uint64_t refunds = 0;
  std::atomic<bool> isDecided = false; ///< Tells the other threads to stop.
};

} // namespace hddl
