// Reads result files, reports on them, and reads back the same names.
#include "Fuzzing.h"

#include "Bench/Report.h"

using namespace hddl;
using namespace hddl::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  QuietReader reading;
  std::optional<StringRef> text = reading.decode(bytesOf(data, size));
  std::optional<std::vector<Result>> results =
      text ? parseResults(*text, reading.diags) : std::nullopt;
  if (!results)
    return 0;
  printMarkdownReport(reading.nowhere, *results);
  std::string written = printed([&](raw_ostream &os) {
    printResultHeader(os);
    for (const Result &result : *results)
      printResult(os, result);
  });
  std::optional<std::vector<Result>> again = parseResults(written, reading.diags);
  require(again && llvm::equal(*results, *again,
                               [](const Result &a, const Result &b) { return a.key() == b.key(); }),
          "names do not read back:\n" + written);
  return 0;
}
