// Reads plans of the travel example, checks them as solutions and as repairs, and reads them back.
#include "Fuzzing.h"

#include "Execution/Edits.h"
#include "Explain/Flaws.h"
#include "Frontend/ModelBuilder.h"
#include "Verify/PlanCheck.h"
#include "Verify/TreeCheck.h"

using namespace hddl;
using namespace hddl::fuzz;

/// Only beside an execution that edits the tasks is a plan's record read.
static void assessSession(const Documents &documents, Diagnostics &diags) {
  const ast::Definition *written = pickExecution(documents, Wanted::Optional, diags);
  Inputs inputs{.model = travel().model};
  inputs.execution = written ? buildExecution(*written, inputs.model, diags) : std::nullopt;
  if (!inputs.execution)
    return;
  applyEdits(inputs.model, *inputs.execution);
  addPlan(documents.plans.front(), inputs, diags);
  if (inputs.plan && !inputs.planMisfit)
    inputs.situation().assessment();
}

static std::optional<std::string> readAndPrint(StringRef bytes) {
  const Inputs &given = travel();
  QuietReader reading;
  std::optional<Documents> documents = reading.split(bytes);
  if (!documents || documents->plans.empty())
    return std::nullopt;
  assessSession(*documents, reading.diags);
  std::optional<Plan> plan = readPlan(documents->plans.front(), given.model, reading.diags).plan;
  if (!plan || checkTree(given.model, TypeIndex(given.model), *plan))
    return std::nullopt;
  if (!plan->isFlat())
    for (const std::optional<Fault> &fault :
         {explain({given.model, *plan}, checkSolution(given.model, *plan)),
          explain(given.situation().withPlan(*plan),
                  findKind(given.situation(), *plan, AllRepairKinds).flaw)})
      if (fault)
        reading.diags.error(*fault);
  return printed([&](raw_ostream &os) { printPlan(os, given.model, *plan); });
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (std::optional<std::string> text = readAndPrint(bytesOf(data, size)))
    require(readAndPrint(*text) == text, "printing is no fixed point:\n" + *text);
  return 0;
}
