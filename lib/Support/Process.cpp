// The tool's side of the pipes. The supervisor starts and kills.
#include "Support/Process.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/Program.h"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

namespace hddl {

static void closeIfOpen(int &descriptor) {
  if (descriptor >= 0)
    close(std::exchange(descriptor, -1));
}

llvm::Expected<std::unique_ptr<Process>> Process::start(StringRef command) {
  std::unique_ptr<Process> process(new Process);
  std::string line = command.str();
  std::array<int, 2> life = {-1, -1}, in = {-1, -1}, out = {-1, -1}, news = {-1, -1};
  if (llvm::all_of(std::array{&life, &in, &out, &news},
                   [](auto *ends) { return pipe2(ends->data(), O_CLOEXEC) == 0; }))
    process->supervisor = fork();
  if (process->supervisor == 0)
    supervise(line.c_str(), {in[0], out[1], STDERR_FILENO}, life[0], news[1]);
  std::error_code error = llvm::errnoAsErrorCode();
  process->lifeline = life[1];
  process->toChild = in[1];
  process->spareReader = in[0];
  process->fromChild = out[0];
  process->fromSupervisor = news[0];
  for (int end : {life[0], out[1], news[1]})
    closeIfOpen(end);
  if (process->supervisor < 0)
    return llvm::errorCodeToError(error);
  fcntl(process->fromChild, F_SETFL, O_NONBLOCK);
  fcntl(process->toChild, F_SETFL, O_NONBLOCK);
  return process;
}

Process::~Process() {
  closeIfOpen(lifeline);
  if (supervisor > 0)
    llvm::sys::RetryAfterSignal(-1, waitpid, supervisor, nullptr, 0);
  for (int *descriptor : {&toChild, &fromChild, &fromSupervisor, &spareReader})
    closeIfOpen(*descriptor);
}

bool Process::readSome() {
  std::array<char, 1 << 16> chunk;
  ssize_t size = fromChild < 0 ? -1 : read(fromChild, chunk.data(), chunk.size());
  if (size == 0)
    closeIfOpen(fromChild);
  if (size > 0)
    output.append(chunk.data(), size);
  return size > 0;
}

bool Process::pump() {
  // Short enough for callers to keep their limits.
  constexpr int WaitMilliseconds = 10;
  if (report)
    return readSome();
  if (hasSentAll && input.empty())
    closeIfOpen(toChild);
  std::array<pollfd, 3> ends = {{{fromChild, POLLIN, 0},
                                 {sent < input.size() ? toChild : -1, POLLOUT, 0},
                                 {fromSupervisor, POLLIN, 0}}};
  poll(ends.data(), ends.size(), WaitMilliseconds);
  if (ends[1].revents != 0) {
    ssize_t size = write(toChild, input.data() + sent, input.size() - sent);
    sent = size >= 0 ? sent + size : errno == EAGAIN ? sent : input.size();
    if (sent == input.size()) {
      input.clear();
      sent = 0;
    }
  }
  readSome();
  // A supervisor that says nothing has been killed.
  if (CommandReport sentBack; ends[2].revents != 0)
    report = read(fromSupervisor, &sentBack, sizeof sentBack) == sizeof sentBack
                 ? sentBack
                 : CommandReport{.waitStatus = W_EXITCODE(0, SIGKILL), .seconds = watch.seconds()};
  return true;
}

int Process::status() const {
  // What a shell says of a command that it cannot run.
  constexpr int CannotRun = 126;
  if (!report || report->spawnError != 0)
    return report ? CannotRun : -1;
  int raw = report->waitStatus;
  return WIFSIGNALED(raw) ? 128 + WTERMSIG(raw) : WEXITSTATUS(raw);
}

std::string Process::describeEnd() const {
  if (report && report->spawnError != 0)
    return "could not be started (" + llvm::sys::StrError(report->spawnError) + ")";
  return report && WIFSIGNALED(report->waitStatus)
             ? "was killed by signal " + std::to_string(status() - 128)
             : "exited with status " + std::to_string(status());
}

llvm::Expected<std::string> runFilter(StringRef command, StringRef package, StringRef input) {
  StringRef program = command.split(' ').first;
  if (!llvm::sys::findProgramByName(program))
    return llvm::createStringError("the program '" + program +
                                   "' is not installed; on Debian, install the package " + package);
  auto process = Process::start(command);
  if (!process)
    return process.takeError();
  (*process)->send(input);
  (*process)->closeInput();
  while ((*process)->pump()) {
  }
  if ((*process)->status() != 0)
    return llvm::createStringError("'" + program + "' " + (*process)->describeEnd());
  return std::move((*process)->output);
}

} // namespace hddl
