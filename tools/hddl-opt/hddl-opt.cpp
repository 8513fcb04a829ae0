// Checks a model, runs passes on it and prints it.
#include "common/ModelOutput.h"

using namespace hddl;

int main(int argc, char **argv) {
  Tool tool({"hddl-opt", "Checks an HDDL model, runs passes on it, and prints it.",
             "DOMAIN [PROBLEM]", "hddl-opt domain.hddl problem.hddl --portable"});
  ModelOutput output(tool);
  return tool.run(argc, argv, [&] {
    std::optional<Inputs> inputs =
        tool.read({.problem = output.decodes() ? Wanted::Required : Wanted::Optional});
    if (!inputs)
      return Exit::BadInput;
    Model original = output.decodes() ? inputs->model : Model();
    return output.run(std::move(inputs->model), original, [](Plan solution) {
      solution.labelRest(1);
      return solution;
    });
  });
}
