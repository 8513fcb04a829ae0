// The pass loop.
#include "Pass/PassManager.h"

#include "IR/Printer.h"
#include "IR/Verifier.h"
#include "Pass/Declarations.h"
#include "Support/Limits.h"

#include "llvm/Support/FormatVariadic.h"

namespace hddl {

void PassManager::add(const Pass &pass) {
  for (const Pass *earlier : pass.first)
    add(*earlier);
  pipeline.push_back(&pass);
}

static bool verifyAfter(StringRef stage, const Model &model, Diagnostics &diags) {
  llvm::Error broken = verifyModel(model);
  if (!broken)
    return true;
  diags.error("internal error: invalid IR after " + stage + ": " +
              llvm::toString(std::move(broken)));
  return false;
}

std::optional<PlanMap> PassManager::run(Model &model, Diagnostics &diags) const {
  if (!verifyAfter("reading", model, diags))
    return std::nullopt;
  PlanMap total = PlanMap::identity(model);
  for (const Pass *pass : llvm::reverse(pipeline))
    if (pass->needsProblem && !model.hasProblem) {
      diags.error("--" + pass->name + " needs a problem as well as a domain");
      return std::nullopt;
    }
  for (const Pass *pass : pipeline) {
    if (!pass->run || (pass->isForNumbers && !model.hasNumbers))
      continue;
    Stopwatch watch;
    PlanMap map = PlanMap::identity(model);
    PassContext context{model, map, diags};
    unsigned errorsBefore = diags.errorCount();
    if (!pass->run(context) || diags.errorCount() != errorsBefore)
      return std::nullopt;
    completeDeclarations(model);
    total = map.after(total);
    if (!verifyAfter(pass->name, model, diags))
      return std::nullopt;
    if (timings)
      *timings << llvm::formatv("{0,10:f6} s  {1}\n", watch.seconds(), pass->name);
    if (printAfterAll)
      printModel(*printAfterAll << "; ----- after " << pass->name << " -----\n", model);
  }
  return total;
}

} // namespace hddl
