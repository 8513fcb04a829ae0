// Reads executions and deviations of the travel example. An execution must read back the same,
// and a repair for it must be valid.
#include "Fuzzing.h"

#include "Execution/Edits.h"
#include "Explain/Repairs.h"
#include "Frontend/ModelBuilder.h"
#include "Verify/Versions.h"

using namespace hddl;
using namespace hddl::fuzz;

static void repair(Model model, Execution execution) {
  Plan plan = travel().plan.value();
  applyEdits(model, execution);
  if (fitToVersion(model, execution, plan))
    return;
  Limits limits;
  limits.setTimeLimit(1);
  RepairResult result = repairPlan({model, plan, execution}, {.search = {&limits}, .maxTurns = 4});
  if (result.assessment.misfit)
    return;
  printed([&](raw_ostream &os) { printAssessment(os, {model, plan, execution}); });
  require(result.verdict != Verdict::Solved ||
              !checkRepair({model, plan, execution}, result.plan, result.kind),
          "the repair is not valid");
}

static std::optional<std::string> readAndPrint(StringRef bytes) {
  QuietReader reading;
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
  repair(model, *execution);
  return printed([&](raw_ostream &os) { printExecution(os, model, *execution); });
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (std::optional<std::string> text = readAndPrint(bytesOf(data, size)))
    require(readAndPrint(*text) == text, "printing is no fixed point:\n" + *text);
  return 0;
}
