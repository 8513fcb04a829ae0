// Reads plans of the travel example, checks them as solutions and as repairs, and reads them back.
#include "Fuzzing.h"

#include "Explain/Flaws.h"
#include "Verify/PlanCheck.h"
#include "Verify/TreeCheck.h"

using namespace hddl;
using namespace hddl::fuzz;

static std::optional<std::string> readAndPrint(StringRef bytes) {
  const Inputs &given = travel();
  QuietReader reading;
  std::optional<Documents> documents = reading.split(bytes);
  if (!documents || documents->plans.empty())
    return std::nullopt;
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
