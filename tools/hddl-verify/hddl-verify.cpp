// Checks a plan, classifies an execution, or checks a repair.
#include "Explain/Repairs.h"
#include "IR/Printer.h"
#include "common/FlagValues.h"

using namespace hddl;

static Exit reject(Tool &tool, const Fault &fault) {
  tool.diags.error(fault);
  // On a terminal the diagnostic has just said why.
  bool isBrief = tool.outputPath() == "-" && llvm::outs().is_displayed();
  tool.print(
      [&](raw_ostream &os) { os << "invalid" << (isBrief ? "" : ": " + fault.message) << '\n'; });
  tool.stats["valid"] = false;
  return Exit::No;
}

static Exit verifySolution(Tool &tool, Inputs &inputs, bool printsTree) {
  PlanReading reading{std::move(inputs.plan), inputs.planMisfit};
  if (Check check = verifyPlan(inputs.model, reading, tool.searchSettings()); !check)
    return check.verdict == Verdict::Limit ? tool.conclude(Verdict::Limit, 0, "")
                                           : reject(tool, check.fault);
  const Plan &plan = *reading.plan;
  tool.stats["valid"] = true;
  tool.conclude(Verdict::Solved, plan.actions.size(), "");
  tool.print([&](raw_ostream &os) {
    printsTree ? printPlan(os, inputs.model, plan) : void(os << "valid\n");
  });
  return Exit::Done;
}

/// Accepts the first of `kinds` that fits.
static Exit verifyRepairFile(Tool &tool, const Situation &given, StringRef path,
                             ArrayRef<RepairKind> kinds) {
  PlanFile file = readRepairFile(path, given.model, tool.diags);
  if (!file.plan && !file.misfit)
    return Exit::BadInput;
  RepairCheck found = verifyRepair(given, file, kinds);
  if (found.fault)
    return reject(tool, *found.fault);
  tool.stats["valid"] = true;
  tool.stats["kind"] = nameOf(found.kind);
  tool.stats["distance"] = found.distance;
  tool.print([&](raw_ostream &os) {
    os << "valid, " << (kinds.size() > 1 ? "kind " + nameOf(found.kind).str() + ", " : "")
       << "distance " << found.distance << '\n';
  });
  return tool.conclude(Verdict::Solved, file.plan->actions.size(), "");
}

int main(int argc, char **argv) {
  Tool tool({"hddl-verify", "Checks a plan, classifies an execution of it, or checks a repair.",
             "DOMAIN PROBLEM PLAN [EXECUTION]",
             "hddl-verify domain.hddl problem.hddl trip.plan cancelled.exec"});
  cl::opt<std::string> repair("repair", cl::desc("Check that FILE repairs the plan"),
                              cl::value_desc("FILE"));
  cl::opt<RepairKind> kind("kind", cl::desc("The kind that the repair must be of (default: any)"),
                           repairKindValues());
  cl::alias oldKind("class", cl::desc("The same as --kind"), cl::aliasopt(kind), cl::NotHidden);
  cl::opt<bool> printsTree("print-tree", cl::desc("Print a valid plan with its tree, not 'valid'"));
  tool.readsFrom(repair);
  return tool.run(argc, argv, [&] {
    if (kind.getNumOccurrences() != 0 && repair.empty())
      tool.diags.error("--kind (or --class) needs --repair");
    std::optional<Inputs> inputs =
        tool.read({.plan = Wanted::Required,
                   .execution = repair.empty() ? Wanted::Optional : Wanted::Required});
    if (!inputs || tool.diags.errorCount() != 0)
      return Exit::BadInput;
    if (!inputs->execution)
      return verifySolution(tool, *inputs, printsTree);

    std::vector<RepairKind> kinds = {kind};
    if (kind.getNumOccurrences() == 0)
      kinds.assign(AllRepairKinds.begin(), AllRepairKinds.end());
    if (repair.empty() || kinds != std::vector{RepairKind::Rederived}) {
      if (Exit status = tool.requireTree(*inputs); status != Exit::Done)
        return status;
    }
    std::optional<Situation> situation = assessInputs(*inputs, tool.diags);
    if (!situation)
      return Exit::BadInput;
    if (!repair.empty())
      return verifyRepairFile(tool, *situation, repair, kinds);
    tool.stats["problem_class"] = situation->assessment().problemClass;
    tool.print([&](raw_ostream &os) { printAssessment(os, *situation); });
    return tool.conclude(Verdict::Solved, inputs->plan->actions.size(), "");
  });
}
