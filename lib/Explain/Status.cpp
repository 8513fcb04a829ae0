// Asks the assessment.
#include "Explain/Status.h"

#include "Explain/Failure.h"
#include "IR/Printer.h"

namespace hddl {

std::vector<BrokenStep> findBrokenSteps(const Situation &situation) {
  const Model &model = situation.model;
  const Plan &plan = situation.plan;
  std::vector<BrokenStep> result;
  Outdated outdated = situation.outdated();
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

  auto add = [&](Step step) {
    NodeIndex node = step.nodeIn(plan);
    Failure failure = explainStep(situation, step);
    bool hasId = node != 0 && node < plan.nodes.size();
    result.push_back({hasId ? std::optional(plan.nodes[node].label) : std::nullopt, failure.step,
                      failure.unmet.text, failure.cause});
  };
  const Assessment &assessment = situation.assessment();
  if (assessment.firstFailure)
    add(*assessment.firstFailure);
  if (assessment.firstActionFailure && assessment.firstActionFailure != assessment.firstFailure)
    add(*assessment.firstActionFailure);
  return result;
}

} // namespace hddl
