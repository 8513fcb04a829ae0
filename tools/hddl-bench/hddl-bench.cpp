// Runs a repair experiment on a suite.
#include "common/BenchCommand.h"

int main(int argc, char **argv) {
  hddl::Tool tool(
      {"hddl-bench",
       "Disturbs, repairs and verifies each problem of a suite, and appends a CSV row for each "
       "run.\n"
       "Run it again to resume. The limits are for each run.",
       "SUITE", "hddl-bench docs/examples/courier --jobs=2 -o results.csv --report=report", false});
  hddl::BenchCommand command(tool);
  return tool.run(argc, argv, [&] { return command.run(); });
}
