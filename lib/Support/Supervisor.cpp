// A process group would not do, since `timeout` and `setsid` leave it. As a subreaper, the
// supervisor inherits every orphan beneath it, so killing its children until it has none gets them
// all.
#include "Support/Supervisor.h"

#include "Support/Limits.h"

#include <csignal>
#include <cstdio>
#include <cstring>
#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

namespace hddl {

static constexpr int Lifeline = 3, Report = 4;

/// Gives these the numbers from 0 on, and closes all others: a copy of another command's pipe would
/// keep that pipe from ever closing.
static void keepOnly(std::array<int, 5> descriptors) {
  constexpr int Count = descriptors.size();
  for (int &descriptor : descriptors)
    descriptor = fcntl(descriptor, F_DUPFD, Count);
  for (int number = 0; number < Count; ++number)
    dup2(descriptors[number], number);
  closefrom(Count);
  fcntl(Lifeline, F_SETFD, FD_CLOEXEC);
  fcntl(Report, F_SETFD, FD_CLOEXEC);
}

/// Returns an errno value.
static int spawnShell(const char *command, pid_t &child) {
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all, none;
  sigfillset(&all);
  sigemptyset(&none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
  std::array<const char *, 4> args = {"sh", "-c", command, nullptr};
  return posix_spawn(&child, "/bin/sh", nullptr, &attributes,
                     const_cast<char *const *>(args.data()), environ);
}

static pid_t parentOf(pid_t process) {
  std::array<char, 512> text{};
  std::snprintf(text.data(), text.size(), "/proc/%d/stat", process);
  int file = open(text.data(), O_RDONLY);
  text.fill(0);
  bool hasRead = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  // The line is "PID (NAME) STATE PARENT ...", and the name may hold anything.
  const char *nameEnd = hasRead ? std::strrchr(text.data(), ')') : nullptr;
  return nameEnd ? std::atoi(nameEnd + std::strlen(") S ")) : 0;
}

/// False if it has none that it may kill.
static bool killChildren() {
  DIR *processes = opendir("/proc");
  if (!processes)
    return false;
  bool hasKilled = false;
  while (const dirent *entry = readdir(processes))
    if (pid_t process = std::atoi(entry->d_name); process > 0 && parentOf(process) == getpid())
      hasKilled |= kill(process, SIGKILL) == 0;
  closedir(processes);
  return hasKilled;
}

/// Returns when the command has ended, or the lifeline has closed.
static void awaitEnd(pid_t command, CommandReport &report) {
  sigset_t childSignal;
  sigemptyset(&childSignal);
  sigaddset(&childSignal, SIGCHLD);
  std::array<pollfd, 2> events = {
      {{Lifeline, POLLIN, 0}, {signalfd(-1, &childSignal, SFD_NONBLOCK), POLLIN, 0}}};
  while (events[0].revents == 0) {
    for (signalfd_siginfo taken; read(events[1].fd, &taken, sizeof taken) > 0;) {
    }
    rusage usage = {};
    for (pid_t ended = 0; (ended = wait4(-1, &report.waitStatus, WNOHANG, &usage)) > 0;)
      if (ended == command) {
        report.peakMegabytes = static_cast<double>(usage.ru_maxrss) / 1024;
        return;
      }
    poll(events.data(), events.size(), -1);
  }
}

void supervise(const char *command, std::array<int, 3> streams, int lifeline, int report) {
  // What is meant for the tool or its group must not stop the clean-up.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  setpgid(0, 0);
  std::signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  keepOnly({streams[0], streams[1], streams[2], lifeline, report});

  CommandReport result;
  Stopwatch watch;
  pid_t child = 0;
  result.spawnError = spawnShell(command, child);
  close(STDIN_FILENO);
  close(STDOUT_FILENO);
  if (result.spawnError == 0) {
    awaitEnd(child, result);
    result.seconds = watch.seconds();
    kill(-child, SIGKILL);
  }
  for (pid_t ended = 0; (ended = waitpid(-1, nullptr, WNOHANG)) >= 0;)
    if (ended == 0 && (!killChildren() || wait(nullptr) < 0))
      break;
  _exit(write(Report, &result, sizeof result) == sizeof result ? 0 : 1);
}

} // namespace hddl
