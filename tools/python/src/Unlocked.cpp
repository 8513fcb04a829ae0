// The GIL, signals, and the end of the interpreter.
#include "Unlocked.h"

#include <unistd.h>

namespace hddl::python {

static std::atomic<bool> isExiting = false;
static std::atomic<int> threadsInLibrary = 0;

Unlocked::Unlocked() { unlock(); }
Unlocked::~Unlocked() { lock(); }

void Unlocked::unlock() {
  ++threadsInLibrary;
  state = PyEval_SaveThread();
}

void Unlocked::lock() {
  --threadsInLibrary;
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    // An exiting interpreter ends its daemon threads here by unwinding them. That would abort in a
    // destructor, and free Python objects without the GIL.
    while (true)
      pause();
  }
}

void Unlocked::callPython(const std::function<void()> &call) {
  lock();
  try {
    call();
  } catch (const std::exception &) {
    unlock();
    throw;
  } catch (...) { // As in `lock`.
    while (true)
      pause();
  }
  unlock();
}

/// A daemon thread must not go on in the library while the process destroys its static data.
void Unlocked::stopSearchesAtExit() {
  Py_AtExit([] {
    isExiting = true;
    // The wait is bounded, since a forked child counts threads that it does not have.
    for (int waited = 0; threadsInLibrary > 0 && waited < 5000; ++waited)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  });
}

static bool isMainThread() {
  nanobind::object main = nanobind::module_::import_("threading").attr("main_thread")();
  return nanobind::cast<unsigned long>(main.attr("ident")) == PyThread_get_thread_ident();
}

bool StopWatcher::isStopped() {
  if (stopped || isExiting)
    return true;
  if (std::this_thread::get_id() != caller || !asksPython || Clock::now() < due)
    return false;
  try {
    unlocked.callPython([&] {
      if (PyErr_CheckSignals() != 0)
        throw nanobind::python_error();
      stopped = !shouldStop.is_none() && bool(nanobind::bool_(shouldStop()));
      // Python handles signals on its main thread alone.
      asksPython = !shouldStop.is_none() || isMainThread();
    });
  } catch (const std::exception &) {
    raised = std::current_exception();
    stopped = true;
  }
  due = Clock::now() + Interval;
  return stopped;
}

void StopWatcher::rethrow() const {
  if (raised)
    std::rethrow_exception(raised);
}

} // namespace hddl::python
