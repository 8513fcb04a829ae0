// The engine furthest behind its share goes next.
#include "Search/Portfolio/Portfolio.h"

#include "Search/Portfolio/Shortener.h"

#include <mutex>
#include <thread>

namespace hddl {

Portfolio::Portfolio(PlanningTask task, SearchSettings settings, ArrayRef<Entrant> lineup)
    : task(std::move(task)), settings(settings) {
  auto isChosen = [&](const Entrant &entrant) { return entrant.name == settings.only; };
  seats.reserve(lineup.size());
  for (const Entrant &entrant : lineup)
    if (settings.only.empty() || isChosen(entrant) || llvm::any_of(entrant.within, isChosen))
      seats.push_back({&entrant});
}

uint64_t Portfolio::work() const {
  uint64_t total = 0;
  for (const Seat &seat : seats)
    total += seat.work;
  return total;
}

/// Null if none is free.
Portfolio::Seat *Portfolio::nextSeat() {
  auto lead = [&](const Seat &seat) {
    return (seat.work - seat.refund) / seat.entrant->share +
           seat.entrant->startsAfter * settings.slice / seats.front().entrant->share;
  };
  Seat *best = nullptr;
  for (Seat &seat : seats)
    if (!seat.isBusy && !seat.hasRetired && (!best || lead(seat) < lead(*best)))
      best = &seat;
  return best;
}

/// Touches nothing that another thread looks at.
Turn Portfolio::play(Seat &seat, double costBound) {
  auto isCancelled = [&] { return isDecided || settings.limits->reached(); };
  Turn turn;
  try {
    if (!seat.engine) {
      SearchSettings own = settings;
      own.seed += seat.entrant->startsAfter; // So that entrants do not draw the same numbers.
      seat.engine = seat.entrant->make(task, own);
    }
    turn = seat.engine->takeTurn({costBound, isCancelled});
  } catch (const Overflow &) {
    settings.limits->hasOverflowed = true;
    turn.retires = true;
  }
  if (turn.retires && !turn.isProof)
    seat.engine.reset();
  return turn;
}

/// An engine that gets further than all before it earns back most of the work that this took, and
/// so goes on nearly alone. The total is limited, since it may be heading for a dead end.
void Portfolio::rewardProgress(Seat &seat, const Turn &turn) {
  constexpr uint64_t MaxTurnsEach = 30, MaxTurnsInAll = 300, KeptDivisor = 8;
  if (turn.tasksDone <= mostTasksDone && turn.goalsMet <= mostGoalsMet)
    return;
  mostTasksDone = std::max(mostTasksDone, turn.tasksDone);
  mostGoalsMet = std::max(mostGoalsMet, turn.goalsMet);
  uint64_t earned =
      std::min({seat.work - std::exchange(seat.workAtProgress, seat.work),
                MaxTurnsEach * settings.slice, MaxTurnsInAll * settings.slice - refunds});
  refunds += earned;
  seat.refund += earned - earned / KeptDivisor;
}

std::optional<PlanningResult> Portfolio::record(Seat &seat, Turn turn) {
  seat.work += turn.work;
  seat.hasRetired = turn.retires;
  rewardProgress(seat, turn);
  if (turn.plan && task.shortens && !task.model->firstPartialOrder())
    turn.plan = shortenPlan(*task.model, std::move(*turn.plan), work(), settings);
  if (turn.plan)
    return PlanningResult{Verdict::Solved, std::move(*turn.plan), seat.entrant->name, turn.isProof};
  if (turn.isProof)
    return PlanningResult{Verdict::Unsolvable, {}, seat.entrant->name};
  return std::nullopt;
}

std::optional<PlanningResult> Portfolio::advance(double costBound) {
  assert((task.minimizesCost || costBound == NoCostBound) && "a bound needs costs to be counted");
  Seat *seat = nextSeat();
  if (settings.limits->reached() || !seat)
    return PlanningResult();
  // Starting threads costs more than an easy problem does. And a round keeps only its first result,
  // which would lose plans when minimizing.
  if (settings.threads > 1 && seats.front().work != 0 && !task.minimizesCost)
    return advanceInParallel(costBound);
  return record(*seat, play(*seat, costBound));
}

std::optional<PlanningResult> Portfolio::advanceInParallel(double costBound) {
  // Long enough to pay for the threads, short enough for a caller that interleaves portfolios.
  constexpr double RoundSeconds = 0.25;
  Stopwatch round;
  std::mutex mutex;
  std::optional<PlanningResult> result;
  auto serve = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    for (Seat *seat = nullptr; !result && round.seconds() < RoundSeconds &&
                               !settings.limits->reached() && (seat = nextSeat());) {
      seat->isBusy = true;
      lock.unlock();
      Turn turn;
      try {
        turn = play(*seat, costBound);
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

PlanningResult Portfolio::finish() {
  while (true)
    if (std::optional<PlanningResult> result = advance())
      return std::move(*result);
}

} // namespace hddl
