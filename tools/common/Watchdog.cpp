// Polls the clock and the resident size.
#include "common/Watchdog.h"

#include "Support/TemporaryDirectory.h"
#include "common/Signals.h"

#include <array>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace hddl {

/// A field of /proc/self/status. It does not allocate, since memory may have run out.
static size_t kilobytes(const char *field) {
  std::array<char, 4096> text{};
  int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return 0;
  const char *line =
      read(file, text.data(), text.size() - 1) > 0 ? std::strstr(text.data(), field) : nullptr;
  close(file);
  return line ? std::strtoull(line + std::strlen(field), nullptr, 10) : 0;
}

double peakResidentMegabytes() { return static_cast<double>(kilobytes("VmHWM:")) / 1024; }

Watchdog::Watchdog(Limits &limits, size_t memoryLimitMB, bool showsProgress,
                   std::function<int()> giveUp)
    : limits(limits), memoryLimitMB(memoryLimitMB), showsProgress(showsProgress),
      giveUp(std::move(giveUp)) {
  thread = std::thread([this] { watch(); });
}

Watchdog::~Watchdog() {
  {
    std::unique_lock<std::mutex> lock = hold();
    isDone = true;
  }
  wake.notify_one();
  thread.join();
}

std::unique_lock<std::mutex> Watchdog::hold() {
  std::unique_lock<std::mutex> lock(mutex);
  clearProgress();
  return lock;
}

void Watchdog::showProgress(size_t residentMB) {
  double now = limits.elapsed();
  if (!showsProgress || now < 1 || now < progressShownAt + 0.2 || limits.steps == 0)
    return;
  progressShownAt = now;
  std::fprintf(stderr, "\rsearching: %.1f s, %.1f million steps, %zu MB\x1B[K", now,
               static_cast<double>(limits.steps) / 1e6, residentMB);
}

void Watchdog::clearProgress() {
  if (progressShownAt != 0)
    std::fputs("\r\x1B[K", stderr);
  progressShownAt = 0;
}

void Watchdog::watch() {
  // In seconds. A search notices a limit within a few milliseconds.
  constexpr double Grace = 0.1;
  auto period = std::chrono::milliseconds(memoryLimitMB != 0 ? 2 : 10);
  std::optional<double> stoppedAt;
  for (std::unique_lock<std::mutex> lock(mutex);
       !wake.wait_for(lock, period, [&] { return isDone; });) {
    size_t residentMB = memoryLimitMB != 0 || showsProgress ? kilobytes("VmRSS:") / 1024 : 0;
    bool isOverMemory = memoryLimitMB != 0 && residentMB >= memoryLimitMB;
    if (isOverMemory)
      limits.stop(Limits::Reason::Memory);
    limits.stop(reasonToStop());
    if (!limits.reached()) {
      showProgress(residentMB);
      continue;
    }
    clearProgress();
    stoppedAt = stoppedAt.value_or(limits.elapsed());
    bool isStillGrowing = isOverMemory && residentMB > memoryLimitMB + memoryLimitMB / 32 + 4;
    if (isStillGrowing || limits.elapsed() > *stoppedAt + Grace) {
      TemporaryDirectory::removeAll();
      int status = giveUp();
      honourSignal();
      _exit(status);
    }
  }
}

} // namespace hddl
