// A file of results that grows row by row, and survives being killed.
#pragma once

#include "Bench/Results.h"

#include "llvm/Support/Error.h"

#include <mutex>
#include <set>

namespace hddl {

class Journal {
public:
  Journal() = default;
  Journal(const Journal &) = delete;
  Journal &operator=(const Journal &) = delete;
  ~Journal();

  /// Reads the rows that are there; "-" is standard output. False after an error.
  bool open(StringRef path, Diagnostics &diags);
  /// Whether the run was there when the file was opened.
  bool had(const Result &run) const { return done.contains(run.key()); }
  /// May be called from several threads.
  llvm::Error append(const Result &result);

  std::vector<Result> results;

private:
  llvm::Error write(function_ref<void(raw_ostream &)> print);

  std::string path;
  int descriptor = -1;
  std::set<decltype(Result().key())> done;
  std::mutex mutex;
};

} // namespace hddl
