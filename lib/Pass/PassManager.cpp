// The pass loop.
#include "Pass/PassManager.h"

#include "IR/Printer.h"
#include "IR/Verifier.h"
#include "Support/Limits.h"

#include "llvm/Support/FormatVariadic.h"

namespace hddl {

static const Pass &passNamed(StringRef name) {
  return *llvm::find_if(allPasses(), [&](const Pass &pass) { return pass.name == name; });
}

void PassManager::add(const Pass &pass) {
  if (!pass.first.empty())
    for (StringRef name : llvm::split(pass.first, ' '))
      add(name);
  pipeline.push_back(&pass);
}

void PassManager::add(StringRef name) { add(passNamed(name)); }

void PassManager::addPrerequisitesOf(StringRef name) {
  add(name);
  pipeline.pop_back();
}

bool PassManager::contains(StringRef name) const {
  return llvm::any_of(pipeline, [&](const Pass *pass) { return pass->name == name; });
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
    if (!pass->run)
      continue;
    Stopwatch watch;
    PlanMap map = PlanMap::identity(model);
    PassContext context{model, map, diags};
    unsigned errorsBefore = diags.errorCount();
    if (!pass->run(context) || diags.errorCount() != errorsBefore)
      return std::nullopt;
    model.promoteConstants();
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
