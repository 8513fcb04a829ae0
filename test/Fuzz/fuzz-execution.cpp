// Reads executions and deviations of the travel example. An execution must read back the same.
#include "Fuzzing.h"

#include "Frontend/ModelBuilder.h"

using namespace hddl;
using namespace hddl::fuzz;

static std::optional<std::string> readAndPrint(StringRef bytes) {
  Reading reading;
  std::optional<Documents> documents = reading.split(bytes);
  if (!documents || documents->definitions.empty())
    return std::nullopt;
  Model model = travel().model;
  const ast::Definition &written = documents->definitions.front();
  if (written.kind == ast::Definition::Kind::Deviations)
    buildDeviations(written, model, reading.diags);
  if (written.kind != ast::Definition::Kind::Execution)
    return std::nullopt;
  std::optional<Execution> execution = buildExecution(written, model, reading.diags);
  if (!execution)
    return std::nullopt;
  return printed([&](raw_ostream &os) { printExecution(os, model, *execution); });
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (std::optional<std::string> text = readAndPrint(bytesOf(data, size)))
    require(readAndPrint(*text) == text, "printing is no fixed point:\n" + *text);
  return 0;
}
