// Prints an export, or decodes a plan of it.
#include "common/ModelOutput.h"

#include "IR/Printer.h"
#include "Target/PandaFormat.h"
#include "Toolkit/PassCatalog.h"
#include "Toolkit/Plan.h"

namespace hddl {

PassFlags::PassFlags() : passes(cl::desc("Passes, run in the order given:")) {
  for (const Pass *pass : allPasses())
    passes.getParser().addLiteralOption(pass->name, pass, pass->summary);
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
  std::optional<Export> exported = Export::of(std::move(model), manager, tool.diags);
  if (!exported)
    return Exit::BadInput;
  if (!beforePasses)
    return print(exported->model);

  PlanFile file = readPlanFile(solved, exported->model, tool.diags);
  tool.isLinearized = exported->model.mayLackSolutions;
  if (file.saysUnsolvable)
    return tool.conclude(soundVerdict(Verdict::Unsolvable, exported->model), 0,
                         "the planner has proved that there is no plan to decode");
  if (!file.plan && !file.misfit)
    return Exit::BadInput;
  Check check = exported->decode(file, *beforePasses, tool.searchSettings());
  check.fault.message.insert(0, "the plan to decode is no solution: ");
  if (Exit status = tool.require(check); status != Exit::Done)
    return status;
  Plan result = finish(std::move(*file.plan));
  tool.conclude(Verdict::Solved, result.actions.size(), "");
  tool.print([&](raw_ostream &os) { printPlan(os, original, result); });
  return Exit::Done;
}

} // namespace hddl
