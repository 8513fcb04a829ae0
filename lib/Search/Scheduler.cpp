// Picks the next turn, and books its outcome.
#include "Search/Scheduler.h"

#include "Support/Tuning.h"

#include <mutex>
#include <thread>

namespace hddl {

void Scheduler::add(Contender contender) {
  assert(contender.part < bounds.size() && contender.share != 0);
  seats.push_back({std::move(contender)});
}

/// Null if none is free, or has anything left to find.
Scheduler::Seat *Scheduler::nextSeat(double costBound) {
  auto lead = [&](const Seat &seat) {
    bool lags = seat.lowerBound != 0 && seat.lowerBound < bounds[seat.part];
    return ((seat.work - seat.refund) / seat.share + seat.delay) * (lags ? tuning::LagFactor : 1);
  };
  Seat *best = nullptr;
  for (Seat &seat : seats)
    if (!seat.isBusy && !seat.hasRetired && bounds[seat.part] < costBound &&
        (!best || lead(seat) < lead(*best)))
      best = &seat;
  return best;
}

/// Touches nothing that another thread looks at.
Turn Scheduler::play(Seat &seat, const TurnLimits &limits) {
  Turn turn;
  try {
    turn = seat.takeTurn(limits);
  } catch (const Overflow &) {
    settings.limits->hasOverflowed = true;
    turn.retires = true;
  }
  // That frees its memory. After a proof the search is likely over, and that would only take time.
  if (turn.retires && !turn.isProof)
    seat.takeTurn = nullptr;
  return turn;
}

/// An engine that gets further than all before it earns back most of the work that this took, and
/// so goes on nearly alone. The total is limited, since it may be heading for a dead end.
void Scheduler::rewardProgress(Seat &seat, const Turn &turn) {
  if (turn.tasksDone <= mostTasksDone && turn.goalsMet <= mostGoalsMet)
    return;
  mostTasksDone = std::max(mostTasksDone, turn.tasksDone);
  mostGoalsMet = std::max(mostGoalsMet, turn.goalsMet);
  uint64_t earned = std::min({seat.work - std::exchange(seat.workAtProgress, seat.work),
                              tuning::MaxRefundTurns * settings.slice,
                              tuning::MaxRefundTurnsInAll * settings.slice - refunds});
  refunds += earned;
  seat.refund += earned - earned / tuning::RefundKeptDivisor;
}

std::optional<PlanningResult> Scheduler::record(Seat &seat, Turn turn) {
  if (raw_ostream *os = tuning::trace)
    *os << seat.name << ": " << turn.work << " work" << (turn.plan ? ", a plan" : "")
        << (turn.isProof   ? ", a proof"
            : turn.retires ? ", retires"
                           : "")
        << '\n';
  assert(!seat.hasRetired && seat.refund <= seat.work);
  seat.work += turn.work;
  totalWork += turn.work;
  seat.hasRetired = turn.retires;
  seat.lowerBound = turn.lowerBound;
  bounds[seat.part] = turn.isProof ? NoCostBound : std::max(bounds[seat.part], turn.lowerBound);
  rewardProgress(seat, turn);

  bool isProved = lowerBound() == NoCostBound;
  if (turn.plan && finishPlan)
    turn.plan = finishPlan(std::move(*turn.plan), totalWork);
  if (turn.plan)
    return PlanningResult{Verdict::Solved, std::move(*turn.plan), seat.name, isProved, seat.part};
  if (isProved)
    return PlanningResult{Verdict::Unsolvable, {}, seat.name};
  return std::nullopt;
}

std::optional<PlanningResult> Scheduler::advance(double costBound) {
  if (lowerBound() >= costBound)
    return PlanningResult{Verdict::Unsolvable};
  Seat *seat = nextSeat(costBound);
  if (settings.limits->reached() || !seat)
    return PlanningResult();
  // Starting threads costs more than an easy problem does.
  if (settings.threads > 1 && seats.front().work != 0)
    return advanceInParallel(costBound);
  return record(*seat, play(*seat, {costBound, [&] { return settings.limits->reached(); }}));
}

std::optional<PlanningResult> Scheduler::advanceInParallel(double costBound) {
  Stopwatch round;
  std::mutex mutex;
  std::optional<PlanningResult> result;
  std::atomic<bool> isDecided = false;
  auto isCancelled = [&] { return isDecided || settings.limits->reached(); };
  auto serve = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    for (Seat *seat = nullptr; !result && round.seconds() < tuning::ParallelRoundSeconds &&
                               !settings.limits->reached() && (seat = nextSeat(costBound));) {
      seat->isBusy = true;
      lock.unlock();
      Turn turn;
      try {
        turn = play(*seat, {costBound, isCancelled});
      } catch (const std::bad_alloc &) {
        settings.limits->stop(Limits::Reason::Memory);
      }
      lock.lock();
      seat->isBusy = false;
      if (!result)
        isDecided = (result = record(*seat, std::move(turn))).has_value();
    }
  };
  std::vector<std::jthread> helpers;
  try {
    while (helpers.size() + 1 < std::min<size_t>(settings.threads, seats.size()))
      helpers.emplace_back(serve);
  } catch (const std::system_error &) { // NOLINT(bugprone-empty-catch): fewer threads will do.
  }
  serve();
  helpers.clear();
  return result;
}

PlanningResult Scheduler::finish(size_t turns) {
  for (; turns > 0; --turns)
    if (std::optional<PlanningResult> result = advance())
      return std::move(*result);
  return {};
}

} // namespace hddl
