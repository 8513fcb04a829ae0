// Where it can, the file has no name until it is complete, so a killed process leaves nothing.
#include "Support/StagedFile.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hddl {

std::error_code writeAll(int descriptor, StringRef text) {
  llvm::raw_fd_ostream os(descriptor, false, true);
  os << text;
  std::error_code error = os.error();
  os.clear_error();
  return error;
}

static std::string pathOf(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

StagedFile::~StagedFile() {
  if (descriptor >= 0)
    close(descriptor);
  if (!name.empty())
    unlink(name.c_str());
}

/// Beside the target. (fs::createUniqueFile would garble a '%' in the folder's name.)
std::error_code StagedFile::takeFreeName(function_ref<bool(const char *)> create) {
  for (unsigned attempt = 0; true; ++attempt) {
    std::string candidate =
        (llvm::sys::path::parent_path(target) + "/.hddl-" + Twine(getpid()) + "-" + Twine(attempt))
            .str();
    if (create(candidate.c_str())) {
      name = std::move(candidate);
      return {};
    }
    if (errno != EEXIST)
      return llvm::errnoAsErrorCode();
  }
}

std::error_code StagedFile::write(StringRef text, bool syncs) {
  constexpr mode_t Everyone = 0666; // Less the umask.
  if (fs::exists("/proc/self/fd"))
    descriptor = open(llvm::sys::path::parent_path(target).str().c_str(),
                      O_TMPFILE | O_WRONLY | O_CLOEXEC, Everyone);
  if (descriptor < 0)
    if (std::error_code error = takeFreeName([&](const char *path) {
          return (descriptor = open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, Everyone)) >= 0;
        }))
      return error;
  if (llvm::ErrorOr<fs::perms> permissions = fs::getPermissions(target))
    if (std::error_code error = fs::setPermissions(descriptor, *permissions))
      return error;
  if (std::error_code error = writeAll(descriptor, text))
    return error;
  // EINVAL is from a file system that has nothing to sync to.
  return !syncs || fsync(descriptor) == 0 || errno == EINVAL ? std::error_code()
                                                             : llvm::errnoAsErrorCode();
}

std::error_code StagedFile::publish() {
  if (name.empty())
    if (std::error_code error = takeFreeName([&](const char *path) {
          return linkat(AT_FDCWD, pathOf(descriptor).c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) ==
                 0;
        }))
      return error;
  std::error_code error = fs::rename(name, target);
  if (!error)
    name.clear();
  return error;
}

std::error_code replaceFile(const std::string &path, StringRef text) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error)
    return error;
  if (fs::file_status status = fs::status(target, error);
      fs::exists(status) && !fs::is_regular_file(status))
    return std::make_error_code(fs::is_directory(status) ? std::errc::is_a_directory
                                                         : std::errc::invalid_argument);
  StagedFile file(target);
  error = file.write(text);
  return error ? error : file.publish();
}

} // namespace hddl
