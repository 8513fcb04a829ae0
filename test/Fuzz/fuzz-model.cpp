// Reads any stream of documents. A model that reads must verify, print, and read back the same;
// an execution that comes with it must be classified.
#include "Fuzzing.h"

#include "Execution/Assessment.h"
#include "Explain/Flaws.h"
#include "IR/Verifier.h"

using namespace hddl;
using namespace hddl::fuzz;

static std::optional<std::string> readAndPrint(StringRef bytes) {
  QuietReader reading;
  std::optional<Documents> documents = reading.split(bytes);
  constexpr Wanted Anything{Wanted::Optional, Wanted::Optional, Wanted::Optional, Wanted::Optional};
  std::optional<Inputs> inputs =
      documents ? buildInputs(*documents, Anything, reading.diags) : std::nullopt;
  require(inputs.has_value() == (reading.diags.errorCount() == 0), "a refusal needs an error");
  if (!inputs)
    return std::nullopt;
  std::string broken = llvm::toString(verifyModel(inputs->model));
  require(broken.empty(), broken);
  if (inputs->plan && !inputs->planMisfit && inputs->execution && inputs->model.hasProblem)
    try {
      Situation situation = inputs->situation();
      if (!explain(situation, situation.assessment().misfit) && !inputs->plan->isFlat())
        situation.outdated();
    } catch (const Overflow &) { // NOLINT(bugprone-empty-catch): the tools report it.
    }
  return printed([&](raw_ostream &os) { printModel(os, inputs->model); });
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (std::optional<std::string> text = readAndPrint(bytesOf(data, size)))
    require(readAndPrint(*text) == text, "printing is no fixed point:\n" + *text);
  return 0;
}
