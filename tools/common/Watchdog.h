// Makes limits and Ctrl-C hold in every phase of a tool.
#pragma once

#include "Support/Limits.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace hddl {

/// Of this process. Unlike `getrusage`, it does not count the parent that started it.
double peakResidentMegabytes();

/// Searches poll `Limits` and wind down by themselves. Other phases do not; so if the tool has not
/// finished shortly after a limit or a signal, a thread ends it.
class Watchdog {
public:
  /// `giveUp` reports the limit and returns the exit status. It runs on the watchdog's thread.
  Watchdog(Limits &limits, size_t memoryLimitMB, bool showsProgress, std::function<int()> giveUp);
  ~Watchdog();

  /// While the lock is held the watchdog does nothing.
  std::unique_lock<std::mutex> hold();

private:
  void watch();
  void showProgress(size_t residentMB);
  void clearProgress();

  Limits &limits;
  size_t memoryLimitMB;
  bool showsProgress;
  std::function<int()> giveUp;
  std::mutex mutex;
  std::condition_variable wake;
  bool isDone = false;
  double progressShownAt = 0;
  std::thread thread;
};

} // namespace hddl
