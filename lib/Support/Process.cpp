// POSIX processes, pipes and process groups.
#include "Support/Process.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace hddl {

static void closeIfOpen(int &descriptor) {
  if (descriptor >= 0)
    close(std::exchange(descriptor, -1));
}

/// Runs `sh -c command` in process group `group`, or in a new one for 0. Returns an errno value.
static int spawnShell(const std::string &command, pid_t group, std::array<int, 3> streams,
                      pid_t &child) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (int target = 0; target < 3; ++target)
    if (streams[target] >= 0)
      posix_spawn_file_actions_adddup2(&files, streams[target], target);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  std::array<const char *, 4> args = {"sh", "-c", command.c_str(), nullptr};
  int error = posix_spawn(&child, "/bin/sh", &files, &attributes,
                          const_cast<char *const *>(args.data()), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

llvm::Expected<std::unique_ptr<Process>> Process::start(StringRef command, bool mergesErrors) {
  std::unique_ptr<Process> process(new Process);
  std::array<int, 2> life = {-1, -1}, in = {-1, -1}, out = {-1, -1};
  bool hasPipes = pipe2(life.data(), O_CLOEXEC) == 0 && pipe2(out.data(), O_CLOEXEC) == 0 &&
                  pipe2(in.data(), O_CLOEXEC) == 0;
  int error = hasPipes ? 0 : errno;
  process->lifeline = life[1];
  process->toChild = in[1];
  process->spareReader = in[0];
  process->fromChild = out[0];
  // The guard leads the group. Its read ends when this process does, however that happens.
  if (error == 0)
    error = spawnShell("read line; kill -9 0", 0, {life[0], -1, -1}, process->guard);
  process->watch = Stopwatch();
  if (error == 0)
    error = spawnShell(command.str(), process->guard, {in[0], out[1], mergesErrors ? out[1] : -1},
                       process->child);
  for (int end : {life[0], out[1]})
    closeIfOpen(end);
  if (error != 0)
    return llvm::errorCodeToError(std::error_code(error, std::generic_category()));
  fcntl(process->fromChild, F_SETFL, O_NONBLOCK);
  fcntl(process->toChild, F_SETFL, O_NONBLOCK);
  return process;
}

Process::~Process() {
  if (guard > 0) {
    kill(-guard, SIGKILL);
    waitpid(guard, nullptr, 0);
  }
  if (child > 0 && !exitStatus) {
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
  }
  for (int *descriptor : {&toChild, &fromChild, &lifeline, &spareReader})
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
  if (exitStatus)
    return readSome();
  if (hasSentAll && input.empty())
    closeIfOpen(toChild);
  std::array<pollfd, 2> ends = {
      {{fromChild, POLLIN, 0}, {sent < input.size() ? toChild : -1, POLLOUT, 0}}};
  // Once the output has closed the end is near, and benchmarks want to know when.
  timespec wait = {0, fromChild < 0 ? 100'000 : 10'000'000};
  ppoll(ends.data(), ends.size(), &wait, nullptr);
  if (ends[1].revents != 0) {
    ssize_t size = write(toChild, input.data() + sent, input.size() - sent);
    sent = size >= 0 ? sent + size : errno == EAGAIN ? sent : input.size();
    if (sent == input.size()) {
      input.clear();
      sent = 0;
    }
  }
  int raw = 0;
  rusage usage = {};
  if (!readSome() && wait4(child, &raw, WNOHANG, &usage) == child) {
    peak = static_cast<double>(usage.ru_maxrss) / 1024;
    wasSignalled = WIFSIGNALED(raw);
    exitStatus = wasSignalled ? 128 + WTERMSIG(raw) : WEXITSTATUS(raw);
    kill(-guard, SIGKILL); // What it left running could hold the pipe open.
  }
  return true;
}

std::string Process::describeEnd() const {
  return wasSignalled ? "was killed by signal " + std::to_string(status() - 128)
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

llvm::Error writeFile(StringRef path, function_ref<void(raw_ostream &)> print) {
  std::error_code error;
  llvm::raw_fd_ostream os(path, error);
  if (!error) {
    print(os);
    os.close();
    error = os.error();
    os.clear_error();
  }
  return error ? llvm::createFileError(path, error) : llvm::Error::success();
}

std::string substituteQuoted(StringRef command,
                             ArrayRef<std::pair<StringRef, std::string>> values) {
  std::string result, quote; // `quote` is the mark that is open, if one is.
  // Quoting starts afresh inside a command substitution.
  struct Nesting {
    StringRef closer;
    std::string outerQuote;
  };
  SmallVector<Nesting, 2> nestings;
  while (!command.empty()) {
    const auto *match = llvm::find_if(values, [&](const auto &entry) {
      return command.starts_with(("{" + entry.first + "}").str());
    });
    if (match != values.end()) {
      result += quote + "'";
      for (char c : match->second)
        result += c == '\'' ? "'\\''" : std::string(1, c);
      result += "'" + quote;
      command = command.drop_front(match->first.size() + 2);
      continue;
    }
    bool isPair = quote != "'" && (command.starts_with("\\") || command.starts_with("$("));
    StringRef next = command.take_front(isPair ? 2 : 1);
    if (next == quote)
      quote.clear();
    else if (quote.empty() && (next == "'" || next == "\""))
      quote = next;
    else if (quote.empty() && !nestings.empty() && next == nestings.back().closer)
      quote = nestings.pop_back_val().outerQuote;
    else if (next == "$(" || (next == "(" && quote.empty()) || (next == "`" && quote != "'"))
      nestings.push_back({next == "`" ? "`" : ")", std::exchange(quote, "")});
    result += next;
    command = command.drop_front(next.size());
  }
  return result;
}

llvm::Expected<std::unique_ptr<TemporaryDirectory>> TemporaryDirectory::create() {
  llvm::SmallString<128> path;
  if (std::error_code error = llvm::sys::fs::createUniqueDirectory("hddl", path))
    return llvm::createStringError("cannot create a temporary directory: " + error.message());
  return std::unique_ptr<TemporaryDirectory>(new TemporaryDirectory(path.str().str()));
}

TemporaryDirectory::~TemporaryDirectory() {
  // A destructor has no one to tell.
  [[maybe_unused]] std::error_code ignored = llvm::sys::fs::remove_directories(path);
}

} // namespace hddl
