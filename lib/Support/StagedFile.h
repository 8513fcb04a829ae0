// Replaces a file whole or not at all.
#pragma once

#include "Support/LLVM.h"

#include <system_error>

namespace hddl {

/// Writes all of `text` to an open file.
std::error_code writeAll(int descriptor, StringRef text);

/// A new version of `target`, which no one sees until it is published. Whenever the process is
/// killed or the power fails, the target is the old file or the new one.
class StagedFile {
public:
  /// `target` must have a folder, and be no link.
  explicit StagedFile(std::string target) : target(std::move(target)) {}
  StagedFile(const StagedFile &) = delete;
  StagedFile &operator=(const StagedFile &) = delete;
  ~StagedFile();

  /// With `syncs`, it returns when the text is on the disk; a power cut may otherwise lose it.
  std::error_code write(StringRef text, bool syncs = true);
  std::error_code publish();

  const std::string target;

private:
  std::error_code takeFreeName(function_ref<bool(const char *)> create);

  int descriptor = -1;
  std::string name; ///< Empty while the file has none.
};

/// Writes a regular file in that way, following a link to it.
std::error_code replaceFile(const std::string &path, StringRef text);

} // namespace hddl
