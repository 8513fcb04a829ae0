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
  if (descriptor > STDERR_FILENO)
    close(descriptor);
}

bool Journal::open(StringRef where, Diagnostics &diags) {
  path = where;
  descriptor = STDOUT_FILENO;
  auto fails = [&](llvm::Error error) {
    bool isError = bool(error);
    if (isError)
      diags.error(llvm::toString(std::move(error)));
    return isError;
  };
  auto failsWith = [&](std::error_code error) {
    return error && fails(llvm::createFileError(path, error));
  };
  if (path != "-" &&
      failsWith(fs::openFileForWrite(path, descriptor, fs::CD_OpenAlways, fs::OF_Append)))
    return false;
  if (path == "-" || !fs::is_regular_file(path))
    return !fails(write(printResultHeader));
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    diags.error("another run is writing to '" + path + "'; give each shard its own file");
    return false;
  }

  // The cut is made in the bytes as they are, which decoding may change.
  auto file = llvm::MemoryBuffer::getFile(path, false, true, true);
  if (failsWith(file.getError()))
    return false;
  StringRef bytes = (*file)->getBuffer();
  std::string header;
  llvm::raw_string_ostream headerStream(header);
  printResultHeader(headerStream);
  if (StringRef(header).starts_with(bytes))
    return !failsWith(fs::resize_file(descriptor, 0)) && !fails(write(printResultHeader));
  bool hasOwnLayout = bytes.starts_with(header);
  StringRef whole = hasOwnLayout ? bytes.take_front(bytes.rfind('\n') + 1) : bytes;
  std::optional<StringRef> text = decodeText(copyToBuffer(whole, path), diags);
  std::optional<std::vector<Result>> rows = text ? parseResults(*text, diags) : std::nullopt;
  if (!rows)
    return false;
  if (!hasOwnLayout) {
    diags.error("'" + path +
                "' has been saved in another layout, and rows cannot be appended to it; --merge "
                "makes a copy that can go on");
    return false;
  }
  results = std::move(*rows);
  for (const Result &result : results)
    done.insert(result.key());
  return !failsWith(fs::resize_file(descriptor, whole.size()));
}

llvm::Error Journal::write(function_ref<void(raw_ostream &)> print) {
  llvm::raw_fd_ostream os(descriptor, false);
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
