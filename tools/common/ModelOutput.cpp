// Decoding runs the same passes again, so no map has to be stored.
#include "common/ModelOutput.h"

#include "IR/Printer.h"
#include "Search/Portfolio/TreeRecovery.h"
#include "Target/PandaFormat.h"
#include "Verify/PlanCheck.h"

namespace hddl {

PassFlags::PassFlags() : passes(cl::desc("Passes, run in the order given:")) {
  for (const Pass &pass : allPasses())
    passes.getParser().addLiteralOption(pass.name, &pass, pass.summary);
}

PassManager PassFlags::manager() const {
  PassManager result;
  for (const Pass *pass : passes)
    result.add(*pass);
  result.printAfterAll = printAfterAll ? &llvm::errs() : nullptr;
  result.timings = timePasses ? &llvm::errs() : nullptr;
  return result;
}

ModelOutput::ModelOutput(Tool &tool) : tool(tool) {
  tool.writesTo(domainOut);
  tool.writesTo(problemOut);
  tool.readsFrom(solved);
}

Exit ModelOutput::print(const Model &model) {
  if (format == Format::Panda) {
    if (!domainOut.empty() || !problemOut.empty())
      tool.diags.error("--emit=panda writes one file; use -o");
    else
      tool.print([&](raw_ostream &os) { printPanda(os, model); });
    return Exit::Done;
  }
  if (!problemOut.empty() && !model.hasProblem) {
    tool.diags.error("--problem-out needs a problem among the inputs");
    return Exit::BadInput;
  }
  if (!domainOut.empty())
    tool.outputs.add(domainOut, [&](raw_ostream &os) { printDomain(os, model); });
  if (!problemOut.empty())
    tool.outputs.add(problemOut, [&](raw_ostream &os) { printProblem(os, model); });
  if (domainOut.empty() && problemOut.empty())
    tool.print([&](raw_ostream &os) { printModel(os, model); });
  else if (domainOut.empty())
    tool.print([&](raw_ostream &os) { printDomain(os, model); });
  else if (problemOut.empty() && model.hasProblem)
    tool.print([&](raw_ostream &os) { printProblem(os, model); });
  return Exit::Done;
}

Exit ModelOutput::run(Model model, const Model &original, Finisher finish) {
  std::optional<Model> beforePasses = decodes() ? std::optional(model) : std::nullopt;
  PassManager manager = passes.manager();
  if (format == Format::Panda)
    addPandaPasses(manager);
  std::optional<PlanMap> map = manager.run(model, tool.diags);
  if (!map)
    return Exit::BadInput;
  if (!beforePasses)
    return print(model);

  PlanFile file = readPlanFile(solved, model, tool.diags);
  tool.mayLackSolutions = model.mayLackSolutions;
  if (file.saysUnsolvable)
    return tool.conclude(Verdict::Unsolvable, 0,
                         "the planner has proved that there is no plan to decode");
  if (!file.plan && !file.misfit)
    return Exit::BadInput;
  Inputs solution{std::move(model), std::move(file.plan), file.misfit, {}, {}};
  if (Exit status = tool.requireTree(solution); status != Exit::Done)
    return status;
  if (std::optional<Fault> fault = checkSolution(solution.model, *solution.plan)) {
    tool.diags.error(fault->range, "the plan to decode is no solution: " + fault->message);
    return Exit::BadInput;
  }
  Plan result = finish(map->decode(*solution.plan, &*beforePasses));
  tool.conclude(Verdict::Solved, result.actions.size(), "");
  tool.print([&](raw_ostream &os) { printPlan(os, original, result); });
  return Exit::Done;
}

} // namespace hddl
