// Asks the assessment and the progress of the tree.
#include "Explain/Status.h"

#include "Execution/Assessment.h"
#include "Execution/Outdated.h"
#include "Execution/Progress.h"
#include "IR/Printer.h"

namespace hddl {

std::vector<BrokenStep> findBrokenSteps(const Inputs &whole) {
  const Model &model = whole.model;
  const Plan &plan = *whole.plan;
  const Execution &execution = *whole.execution;
  std::vector<BrokenStep> result;
  Outdated outdated(model, plan);
  result.reserve(outdated.lacking.size() + outdated.cancelled.size() + 2);
  for (uint32_t slot : outdated.lacking)
    result.push_back(
        {std::nullopt,
         "task " + spell(model, model.network, model.network.subtasks[slot]) + " is not planned",
         "it is new",
         {}});
  for (NodeIndex node : outdated.cancelled)
    result.push_back({plan.nodes[node].label,
                      describeNode(model, plan, node) + " is still planned",
                      "it is cancelled",
                      {}});

  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  Assessment assessment = assess(model, plan, execution);
  auto add = [&](NodeIndex node, const Failure &failure) {
    bool hasId = node != 0 && node < plan.nodes.size();
    result.push_back({hasId ? std::optional(plan.nodes[node].label) : std::nullopt, failure.step,
                      failure.unmet.text, failure.cause});
  };
  if (assessment.firstFailure != None)
    add(assessment.firstFailure, explainFirstFailure(interpreter, plan, execution, assessment));
  if (NodeIndex node = assessment.firstActionFailure;
      node != None && node != assessment.firstFailure)
    add(node, explainStep(interpreter, plan, execution, node));
  return result;
}

std::vector<bool> findPastNodes(const Inputs &whole) {
  TypeIndex types(whole.model);
  Progress progress(Readings(whole.model, types, *whole.plan), whole.execution->executed);
  std::vector<bool> result(whole.plan->nodes.size());
  for (NodeIndex node = 0; node < result.size(); ++node)
    result[node] = progress.isPast(node);
  return result;
}

} // namespace hddl
