// Scratch files that do not outlast the tool.
#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/Error.h"

#include <memory>

namespace hddl {

/// For files in a temporary directory, which need no protection against being half written.
llvm::Error writeFile(StringRef path, function_ref<void(raw_ostream &)> print);

/// A fresh directory that is removed, with its contents, on destruction.
class TemporaryDirectory {
public:
  static llvm::Expected<std::unique_ptr<TemporaryDirectory>> create();
  TemporaryDirectory(const TemporaryDirectory &) = delete;
  TemporaryDirectory &operator=(const TemporaryDirectory &) = delete;
  ~TemporaryDirectory();

  /// For a process that is about to end without running its destructors.
  static void removeAll();

  std::string file(StringRef name) const { return (path + "/" + name).str(); }
  StringRef name() const { return path; }

private:
  explicit TemporaryDirectory(std::string path) : path(std::move(path)) {}

  std::string path;
};

} // namespace hddl
