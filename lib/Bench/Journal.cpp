// Each row is one write, and a row that a kill has cut short is dropped on the next start.
#include "Bench/Journal.h"

#include "Support/TextInput.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

#include <sys/file.h>
#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hddl {

Journal::~Journal() {
  if (file > STDERR_FILENO)
    close(file);
}

bool Journal::open(StringRef where, Diagnostics &diags) {
  path = where;
  file = STDOUT_FILENO;
  auto fails = [&](llvm::Error error) {
    bool isError = bool(error);
    if (isError)
      diags.error(llvm::toString(std::move(error)));
    return isError;
  };
  auto failsWith = [&](std::error_code error) {
    return error && fails(llvm::createFileError(path, error));
  };
  if (path != "-" && failsWith(fs::openFileForWrite(path, file, fs::CD_OpenAlways, fs::OF_Append)))
    return false;
  if (path == "-" || !fs::is_regular_file(path))
    return !fails(write(printResultHeader));
  if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    diags.error("another run is writing to '" + path + "'; give each shard its own file");
    return false;
  }

  std::optional<StringRef> text = readText(path, diags);
  if (!text)
    return false;
  std::string header;
  llvm::raw_string_ostream headerStream(header);
  printResultHeader(headerStream);
  if (StringRef(header).starts_with(*text))
    return !failsWith(fs::resize_file(file, 0)) && !fails(write(printResultHeader));
  StringRef whole = text->take_front(text->rfind('\n') + 1);
  std::optional<std::vector<Result>> rows = parseResults(whole.empty() ? *text : whole, diags);
  uint64_t size = 0;
  if (!rows || failsWith(fs::file_size(path, size)))
    return false;
  if (!whole.starts_with(header) || size != text->size()) {
    diags.error("'" + path +
                "' has been saved in another layout, and rows cannot be appended to it; --merge "
                "makes a copy that can go on");
    return false;
  }
  results = std::move(*rows);
  for (const Result &result : results)
    done.insert(result.key());
  return !failsWith(fs::resize_file(file, whole.size()));
}

llvm::Error Journal::write(function_ref<void(raw_ostream &)> print) {
  llvm::raw_fd_ostream os(file, false);
  os.SetBuffered();
  print(os);
  os.flush();
  std::error_code error = os.error();
  os.clear_error();
  return error ? llvm::createFileError(path, error) : llvm::Error::success();
}

llvm::Error Journal::append(const Result &result) {
  std::lock_guard<std::mutex> lock(mutex);
  results.push_back(result);
  return write([&](raw_ostream &os) { printResult(os, result); });
}

} // namespace hddl
