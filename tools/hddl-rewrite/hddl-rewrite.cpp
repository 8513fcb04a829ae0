// Prints a repair problem as ordinary HDDL, or decodes a plan for it.
#include "Repair/RepairSpace.h"
#include "Support/Tuning.h"
#include "common/FlagValues.h"
#include "common/ModelOutput.h"

using namespace hddl;

int main(int argc, char **argv) {
  Tool tool({"hddl-rewrite", "Compiles a plan repair into an ordinary HDDL problem.",
             "DOMAIN PROBLEM PLAN EXECUTION",
             "hddl-rewrite d.hddl p.hddl trip.plan cancelled.exec | hddl-plan - |\n"
             "    hddl-rewrite d.hddl p.hddl trip.plan cancelled.exec --decode=-"});
  cl::opt<RepairKind> kind("kind", cl::desc("Whose repairs the solutions are (default 2)"),
                           repairKindValues(), cl::init(RepairKind::Rederived));
  cl::alias oldKind("class", cl::desc("The same as --kind"), cl::aliasopt(kind), cl::NotHidden);
  ModelOutput output(tool);
  tuning::MaxListedBans = SIZE_MAX; // What this tool prints stays the same between releases.
  return tool.run(argc, argv, [&] {
    std::optional<Inputs> inputs =
        tool.read({.plan = Wanted::Required, .execution = Wanted::Required});
    if (!inputs)
      return Exit::BadInput;
    if (kind != RepairKind::Rederived) {
      if (Exit status = tool.requireTree(*inputs); status != Exit::Done)
        return status;
    }
    std::optional<Situation> situation = assessInputs(*inputs, tool.diags);
    if (!situation)
      return Exit::BadInput;
    RepairSpace space(*situation, kind, {}, RepairSpace::Form::Printed);
    return output.run(space.model, inputs->model,
                      [&](const Plan &solution) { return space.decode(solution); });
  });
}
