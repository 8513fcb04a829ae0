// Files are staged and then published; streams are written in place.
#include "common/Output.h"

#include "Support/StagedFile.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <deque>
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hddl {

void Outputs::add(StringRef path, function_ref<void(raw_ostream &)> print, bool syncs) {
  std::string text;
  llvm::raw_string_ostream os(text);
  os.SetBufferSize(1 << 14);
  print(os);
  os.flush();
  files.push_back({path.str(), std::move(text), syncs});
}

namespace {

/// Where a path leads, with its links followed. The file itself need not exist.
struct Target {
  std::string path;
  /// Set if it is one of ours, such as /dev/stdout. Opened anew, a redirected stream would get a
  /// second offset and lose text.
  std::optional<int> descriptor;

  /// Such a target is written in place, since it cannot be replaced.
  bool isStream() const {
    fs::file_status status;
    return descriptor || (!fs::status(path, status) && fs::is_other(status));
  }
};

Target resolve(StringRef written) {
  // As many as Linux follows.
  constexpr unsigned MaxLinks = 40;
  if (written == "-")
    return {"-", STDOUT_FILENO};
  std::filesystem::path path = written.str();
  std::string ownFolder = "/proc/" + std::to_string(getpid()) + "/";
  for (unsigned links = 0; links < MaxLinks; ++links) {
    std::error_code error;
    std::filesystem::path folder =
        std::filesystem::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
    if (error)
      break;
    path = folder / path.filename();
    bool isDescriptor = folder.filename() == "fd" && folder.string().starts_with("/proc/");
    if (int number = 0; isDescriptor && folder.string().starts_with(ownFolder) &&
                        llvm::to_integer(path.filename().string(), number, 10))
      return {path, number};
    std::filesystem::path next = std::filesystem::read_symlink(path, error);
    // Another process's pipe has a link that is no path.
    if (error || (isDescriptor && next.is_relative()))
      break;
    path = folder / next;
  }
  return {path, std::nullopt};
}

std::error_code writeStream(const Target &target, StringRef text) {
  if (target.descriptor)
    return writeAll(*target.descriptor, text);
  int descriptor = -1;
  if (auto error =
          fs::openFileForWrite(target.path, descriptor, fs::CD_OpenExisting, fs::OF_Append))
    return error;
  auto closeIt = llvm::make_scope_exit([&] { close(descriptor); });
  return writeAll(descriptor, text);
}

} // namespace

bool Outputs::commit(Diagnostics &diags) {
  auto fails = [&](StringRef path, std::error_code error) {
    // A reader that has seen enough, such as `head`, is not worth a message.
    if (error && error != std::errc::broken_pipe)
      diags.error("cannot write " + (path == "-" ? "to standard output" : "'" + path.str() + "'") +
                  ": " + error.message());
    return bool(error);
  };
  std::vector<File> all = std::exchange(files, {});
  std::deque<StagedFile> staged;
  std::vector<std::pair<Target, const File *>> streams;
  for (const File &file : all) {
    Target target = resolve(file.path);
    if (target.isStream())
      streams.emplace_back(std::move(target), &file);
    else if (fails(file.path, staged.emplace_back(target.path).write(file.text, file.syncs)))
      return false;
  }
  for (const auto &[target, file] : streams)
    if (fails(file->path, writeStream(target, file->text)))
      return false;
  return llvm::none_of(staged,
                       [&](StagedFile &file) { return fails(file.target, file.publish()); });
}

void guardStandardStreams(StringRef tool) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // Otherwise the next file to be opened would take the number, and get the stream's text.
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);

  // `--help` calls `exit`, and there LLVM would end with status 1 on an error. Since both streams
  // exist before this handler does, it runs before their destructors.
  static const StringRef name = tool;
  llvm::outs();
  llvm::errs();
  std::atexit([] {
    llvm::outs().flush();
    if (std::error_code error = llvm::outs().error()) {
      if (error != std::errc::broken_pipe)
        llvm::errs() << name << ": error: cannot write to standard output: " << error.message()
                     << '\n';
      _exit(2);
    }
    llvm::errs().clear_error();
  });
}

bool checkOutputPaths(ArrayRef<std::string> outputs, ArrayRef<std::string> inputs,
                      Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  std::vector<std::string> seen;
  for (const std::string &output : outputs) {
    if (output.empty() || resolve(output).isStream())
      continue;
    std::string target = resolve(output).path;
    auto isOutput = [&](const std::string &input) {
      return fs::equivalent(input == "-" ? "/dev/stdin" : input, output);
    };
    if (llvm::any_of(inputs, isOutput))
      diags.error("'" + output + "' is an input, and will not be overwritten");
    else if (llvm::is_contained(seen, target))
      diags.error("'" + output + "' is named for two outputs");
    else if (fs::is_symlink_file(target))
      diags.error("cannot write '" + output + "': its links form a loop");
    else if (fs::is_directory(target))
      diags.error("cannot write '" + output + "': it is a directory");
    else if (auto error = fs::access(llvm::sys::path::parent_path(target), fs::AccessMode::Write))
      diags.error("cannot write '" + output + "': " + error.message());
    seen.push_back(target);
  }
  return diags.errorCount() == errorsBefore;
}

} // namespace hddl
