// Temporary files and renames.
#include "common/Output.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hddl {

void Outputs::add(StringRef path, function_ref<void(raw_ostream &)> print) {
  std::string text;
  llvm::raw_string_ostream os(text);
  os.SetBufferSize(1 << 14);
  print(os);
  os.flush();
  files.push_back({path.str(), std::move(text)});
}

/// Standard output, a pipe or a device: written in place, since it cannot be replaced.
static bool isStream(StringRef path) {
  fs::file_status status;
  return path == "-" || path == "/dev/stdout" || path == "/dev/stderr" ||
         path.starts_with("/dev/fd/") || (!fs::status(path, status) && fs::is_other(status));
}

static std::error_code writeAll(int descriptor, StringRef text, bool closes) {
  llvm::raw_fd_ostream os(descriptor, closes, true);
  os << text;
  if (closes)
    os.close();
  std::error_code error = os.error();
  os.clear_error();
  return error;
}

static std::error_code writeStream(StringRef path, StringRef text) {
  // Opened anew, a redirected standard stream would get a second offset and lose text.
  if (path == "-" || path == "/dev/stdout")
    return writeAll(STDOUT_FILENO, text, false);
  if (path == "/dev/stderr")
    return writeAll(STDERR_FILENO, text, false);
  int descriptor = -1;
  if (auto error = fs::openFileForWrite(path, descriptor, fs::CD_OpenExisting, fs::OF_Append))
    return error;
  return writeAll(descriptor, text, true);
}

/// Follows links, so that a link stays a link. The file itself need not exist.
static std::string resolve(StringRef path) {
  llvm::SmallString<128> real;
  if (!fs::real_path(path, real))
    return real.str().str();
  StringRef folder = llvm::sys::path::parent_path(path);
  if (fs::real_path(folder.empty() ? "." : folder, real))
    return path.str();
  llvm::sys::path::append(real, llvm::sys::path::filename(path));
  return real.str().str();
}

/// Creates a file beside `target`. (fs::createUniqueFile would garble a '%' in the folder's name.)
static std::error_code createBeside(StringRef target, int &descriptor, std::string &name) {
  for (unsigned attempt = 0; true; ++attempt) {
    name =
        (llvm::sys::path::parent_path(target) + "/.hddl-" + Twine(getpid()) + "-" + Twine(attempt))
            .str();
    std::error_code error = fs::openFileForWrite(name, descriptor, fs::CD_CreateNew);
    if (error != std::errc::file_exists)
      return error;
  }
}

bool Outputs::commit(Diagnostics &diags) {
  auto fails = [&](StringRef path, std::error_code error) {
    // A reader that has seen enough, such as `head`, is not worth a message.
    if (error && error != std::errc::broken_pipe)
      diags.error("cannot write " + (path == "-" ? "to standard output" : "'" + path.str() + "'") +
                  ": " + error.message());
    return bool(error);
  };
  std::vector<std::pair<std::string, std::string>> renames;
  auto cleanUp = llvm::make_scope_exit([&] {
    for (const auto &rename : renames)
      unlink(rename.first.c_str());
    files.clear();
  });
  for (const File &file : files) {
    if (isStream(file.path))
      continue;
    std::string target = resolve(file.path), temporary;
    int descriptor = -1;
    if (fails(file.path, createBeside(target, descriptor, temporary)))
      return false;
    renames.emplace_back(temporary, target);
    llvm::ErrorOr<fs::perms> permissions = fs::getPermissions(target);
    if ((permissions && fails(file.path, fs::setPermissions(descriptor, *permissions))) ||
        fails(file.path, writeAll(descriptor, file.text, true)))
      return false;
  }
  for (const File &file : files)
    if (isStream(file.path) && fails(file.path, writeStream(file.path, file.text)))
      return false;
  return llvm::none_of(renames, [&](const auto &rename) {
    return fails(rename.second, fs::rename(rename.first, rename.second));
  });
}

bool checkOutputPaths(ArrayRef<std::string> outputs, ArrayRef<std::string> inputs,
                      Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  std::vector<std::string> seen;
  for (const std::string &output : outputs) {
    if (output.empty() || isStream(output))
      continue;
    std::string target = resolve(output);
    auto isOutput = [&](const std::string &input) {
      return fs::equivalent(input == "-" ? "/dev/stdin" : input, output);
    };
    if (llvm::any_of(inputs, isOutput))
      diags.error("'" + output + "' is an input, and will not be overwritten");
    else if (llvm::is_contained(seen, target))
      diags.error("'" + output + "' is named for two outputs");
    else if (fs::is_directory(target))
      diags.error("cannot write '" + output + "': it is a directory");
    else if (auto error = fs::access(llvm::sys::path::parent_path(target), fs::AccessMode::Write))
      diags.error("cannot write '" + output + "': " + error.message());
    seen.push_back(target);
  }
  return diags.errorCount() == errorsBefore;
}

} // namespace hddl
