// When long-running work has to give up.
#pragma once

#include "Support/Memory.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

namespace hddl {

class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start = Clock::now();
};

/// Polled by every search. `stop` may be called from any thread, or from a signal handler.
class Limits {
public:
  enum class Reason { None, Time, ProcessorTime, Memory, Cancelled };

  /// Counts from the construction of this object.
  void setTimeLimit(double seconds) { timeLimit = seconds; }
  /// On how much the whole process may grow from now on. It is polled, so it holds only roughly.
  void setMemoryLimit(size_t bytes) { maxResident = residentBytes() + bytes; }
  /// `test` is called from every searching thread.
  void setCancellation(std::function<bool()> test) { isCancelled = std::move(test); }

  void stop(Reason why) {
    Reason none = Reason::None;
    stopped.compare_exchange_strong(none, why);
  }

  bool reached() {
    if (timeLimit && watch.seconds() >= *timeLimit)
      stop(Reason::Time);
    if (maxResident && isTimeToMeasure() && residentBytes() > *maxResident)
      stop(Reason::Memory);
    if (isCancelled && isCancelled())
      stop(Reason::Cancelled);
    return reason() != Reason::None;
  }

  Reason reason() const { return stopped.load(std::memory_order_relaxed); }
  std::optional<double> secondsLeft() const {
    return timeLimit ? std::optional(*timeLimit - watch.seconds()) : std::nullopt;
  }
  double elapsed() const { return watch.seconds(); }

  /// Search steps taken so far, for progress displays.
  std::atomic<uint64_t> steps = 0;
  /// A search has given up on a number that cannot be held.
  std::atomic<bool> hasOverflowed = false;

private:
  /// Measuring takes some microseconds, and a search may poll more often than that.
  bool isTimeToMeasure() {
    constexpr double Interval = 0.001;
    double now = watch.seconds(), last = measuredAt.load();
    return now > last + Interval && measuredAt.compare_exchange_strong(last, now);
  }

  Stopwatch watch;
  std::optional<size_t> maxResident;
  std::atomic<double> measuredAt = 0;
  std::optional<double> timeLimit;
  std::function<bool()> isCancelled;
  std::atomic<Reason> stopped = Reason::None;
};

} // namespace hddl
