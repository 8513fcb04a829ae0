// Runs the library without the GIL, and lets Python stop it or answer it meanwhile.
#pragma once

#include "Text.h"

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>

namespace hddl::python {

/// The GIL is free while this exists. Only the thread that made it may call Python through it.
class Unlocked {
public:
  Unlocked();
  Unlocked(const Unlocked &) = delete;
  Unlocked &operator=(const Unlocked &) = delete;
  ~Unlocked();

  /// Holds the GIL during `call`, and passes on what that throws.
  void callPython(const std::function<void()> &call);

  /// Call it once, when the module loads.
  static void stopSearchesAtExit();

private:
  void unlock();
  void lock();

  PyThreadState *state = nullptr;
};

/// Tells a search when to stop: on a signal whose handler raises, or when a Python function says
/// so.
class StopWatcher {
public:
  /// `shouldStop` may be None.
  StopWatcher(Unlocked &unlocked, nanobind::handle shouldStop)
      : unlocked(unlocked), shouldStop(shouldStop) {}

  /// For any searching thread.
  bool isStopped();
  /// Throws what Python raised, if that is what stopped the search.
  void rethrow() const;

private:
  using Clock = std::chrono::steady_clock;
  /// Taking the GIL from a busy thread costs 5 ms.
  static constexpr std::chrono::milliseconds Interval{40};

  Unlocked &unlocked;
  nanobind::handle shouldStop;
  bool asksPython = true; ///< For the calling thread alone.
  std::thread::id caller = std::this_thread::get_id();
  Clock::time_point due = Clock::now() + Interval;
  std::atomic<bool> stopped = false;
  std::exception_ptr raised;
};

} // namespace hddl::python
