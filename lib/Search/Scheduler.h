// Shares work among searches, and says when their answers add up to a proof.
//
// No one search suits all problems, so several take turns. The one that is furthest behind its
// share goes next. Turns are measured in counted work, so on one thread the result depends on the
// inputs alone.
//
// A question may have several *parts*, as "a repair of kind 2 or of kind 3" has two. A plan for any
// part is an answer. "There is none" takes a proof for every part, by any one of its searches.
#pragma once

#include "Search/Engine.h"

namespace hddl {

struct Contender {
  StringRef name;
  std::function<Turn(const TurnLimits &)> takeTurn;
  unsigned part = 0;
  /// Of the work, relative to the others.
  unsigned share = 1;
  /// It starts when the others have done this much work for each unit of their shares.
  uint64_t delay = 0;
};

/// For `Contender::takeTurn`.
template <typename Implementation, typename... Arguments> auto turnsOf(Arguments &&...arguments) {
  return std::bind_front(&Engine::takeTurn, std::shared_ptr<Engine>(new Implementation(
                                                std::forward<Arguments>(arguments)...)));
}

struct PlanningResult {
  Verdict verdict = Verdict::Limit;
  Plan plan;        ///< Without labels.
  StringRef search; ///< The name of the contender that decided.
  /// When minimizing: the plan is proved to be the cheapest.
  bool isOptimal = false;
  unsigned part = 0;
};

class Scheduler {
public:
  /// With more than one thread, contenders take their turns side by side. A round of those keeps
  /// only its first plan.
  explicit Scheduler(SearchSettings settings, unsigned parts = 1)
      : settings(settings), bounds(parts) {}

  void add(Contender contender);

  /// Searches for a few milliseconds, so that a caller can do other things in between.
  /// `Unsolvable` is a proof that nothing is cheaper than `costBound`, which must never rise.
  std::optional<PlanningResult> advance(double costBound = NoCostBound);
  /// Advances until there is a result, but at most `turns` times.
  PlanningResult finish(size_t turns = SIZE_MAX);

  /// No plan that has not been returned is cheaper.
  double lowerBound() const { return *llvm::min_element(bounds); }
  /// Of all contenders so far.
  uint64_t work() const { return totalWork; }

  /// If set, it may replace each plan before that is returned. It is told the work so far.
  std::function<Plan(Plan, uint64_t work)> finishPlan;

private:
  struct Seat : Contender {
    uint64_t work = 0;
    uint64_t refund = 0; ///< The part of `work` that does not count against its share.
    uint64_t workAtProgress = 0;
    double lowerBound = 0;
    bool hasRetired = false;
    bool isBusy = false; ///< A thread is running it.
  };

  Seat *nextSeat(double costBound);
  Turn play(Seat &seat, const TurnLimits &limits);
  void rewardProgress(Seat &seat, const Turn &turn);
  std::optional<PlanningResult> record(Seat &seat, Turn turn);
  std::optional<PlanningResult> advanceInParallel(double costBound);

  SearchSettings settings;
  std::vector<Seat> seats;
  std::vector<double> bounds; ///< By part: the best lower bound. A proof makes it infinite.
  uint32_t mostTasksDone = 0, mostGoalsMet = 0;
  uint64_t totalWork = 0, refunds = 0;
};

} // namespace hddl
