// When long-running work has to give up.
#pragma once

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
  /// `test` is called from every searching thread.
  void setCancellation(std::function<bool()> test) { isCancelled = std::move(test); }

  void stop(Reason why) {
    Reason none = Reason::None;
    stopped.compare_exchange_strong(none, why);
  }

  bool reached() {
    if (timeLimit && watch.seconds() >= *timeLimit)
      stop(Reason::Time);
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

private:
  Stopwatch watch;
  std::optional<double> timeLimit;
  std::function<bool()> isCancelled;
  std::atomic<Reason> stopped = Reason::None;
};

} // namespace hddl
