// Keeps a list of the directories that exist.
#include "Support/TemporaryDirectory.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

#include <mutex>
#include <set>

namespace hddl {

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

namespace {

struct Registry {
  std::mutex mutex;
  std::set<std::string> paths;
};

Registry &registry() {
  static Registry instance;
  return instance;
}

void removeTree(const std::string &path) {
  // There is no one left to tell.
  [[maybe_unused]] std::error_code ignored = llvm::sys::fs::remove_directories(path);
}

} // namespace

llvm::Expected<std::unique_ptr<TemporaryDirectory>> TemporaryDirectory::create() {
  std::lock_guard<std::mutex> lock(registry().mutex);
  llvm::SmallString<128> path;
  if (std::error_code error = llvm::sys::fs::createUniqueDirectory("hddl", path))
    return llvm::createStringError("cannot create a temporary directory: " + error.message());
  registry().paths.emplace(path);
  return std::unique_ptr<TemporaryDirectory>(new TemporaryDirectory(path.str().str()));
}

TemporaryDirectory::~TemporaryDirectory() {
  std::lock_guard<std::mutex> lock(registry().mutex);
  removeTree(path);
  registry().paths.erase(path);
}

void TemporaryDirectory::removeAll() {
  std::lock_guard<std::mutex> lock(registry().mutex);
  llvm::for_each(registry().paths, removeTree);
}

} // namespace hddl
