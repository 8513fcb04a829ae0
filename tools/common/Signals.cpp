// The handlers only take note; the watchdog acts.
#include "common/Signals.h"

#include <csignal>
#include <ctime>
#include <sys/resource.h>

namespace hddl {

/// `timeout` signals both the tool and its group, and wrappers pass signals on: so a repeat within
/// this time is the same request. A later one ends a tool that is stuck, writing to a pipe, say.
static constexpr double RepeatSeconds = 1;
/// The hard limit on CPU time kills without warning, so the tool stops this long before.
static constexpr double HardLimitMargin = 0.25;

static std::atomic<int> pendingSignal = 0;
static std::atomic<double> firstSignalAt = 0;
static std::atomic<bool> isOutOfProcessorTime = false;

static double secondsOn(clockid_t clock) {
  timespec now = {};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

static void dieBy(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

static void noteSignal(int number) {
  double now = secondsOn(CLOCK_MONOTONIC), first = 0;
  if (number == SIGXCPU)
    isOutOfProcessorTime = true;
  else if (firstSignalAt.compare_exchange_strong(first, now))
    pendingSignal = number;
  else if (now > first + RepeatSeconds)
    dieBy(number);
}

void catchSignals() {
  for (int number : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) {
    struct sigaction action = {}, before = {};
    action.sa_handler = noteSignal;
    action.sa_flags = SA_RESTART;
    // As under nohup, what the caller ignores stays ignored.
    if (sigaction(number, nullptr, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(number, &action, nullptr);
  }
}

Limits::Reason reasonToStop() {
  if (pendingSignal != 0)
    return Limits::Reason::Cancelled;
  rlimit limit = {};
  bool isNearHardLimit =
      getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_max != RLIM_INFINITY &&
      secondsOn(CLOCK_PROCESS_CPUTIME_ID) + HardLimitMargin > static_cast<double>(limit.rlim_max);
  return isOutOfProcessorTime || isNearHardLimit ? Limits::Reason::ProcessorTime
                                                 : Limits::Reason::None;
}

void honourSignal() {
  if (pendingSignal != 0)
    dieBy(pendingSignal);
}

} // namespace hddl
