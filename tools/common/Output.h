// Writes results whole or not at all.
#pragma once

#include "Support/Diagnostics.h"

#include <vector>

namespace hddl {

/// Collects texts in memory, so that nothing reaches a file before all of it is known.
class Outputs {
public:
  /// "-" is standard output. A file is synced to disk unless `syncs` is false.
  void add(StringRef path, function_ref<void(raw_ostream &)> print, bool syncs = true);
  bool empty() const { return files.empty(); }

  /// Writes every file to disk beside its target, and then renames them all. False after an error.
  bool commit(Diagnostics &diags);

private:
  struct File {
    std::string path;
    std::string text;
    bool syncs;
  };
  std::vector<File> files;
};

/// Makes every failure to write an error with status 2: a closed pipe, a limit on the size of
/// files, a standard stream that is closed, and a full disk under `--help`.
void guardStandardStreams(StringRef tool);

/// Refuses, before any work is done, outputs that cannot be written, that coincide, or that would
/// replace an input.
bool checkOutputPaths(ArrayRef<std::string> outputs, ArrayRef<std::string> inputs,
                      Diagnostics &diags);

} // namespace hddl
