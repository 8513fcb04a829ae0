// Prints a repair of a disturbed plan, or proves that there is none.
#include "common/RepairCommand.h"

int main(int argc, char **argv) {
  hddl::Tool tool({"hddl-repair", "Repairs a plan whose execution has been disturbed.",
                   "DOMAIN PROBLEM PLAN EXECUTION",
                   "hddl-repair domain.hddl problem.hddl trip.plan cancelled.exec --explain"});
  hddl::RepairCommand command(tool);
  return tool.run(argc, argv, [&] { return command.run(); });
}
