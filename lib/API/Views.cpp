// Ids become names.
#include "API/Views.h"

#include "Execution/Outdated.h"
#include "Execution/Progress.h"
#include "IR/Printer.h"

namespace hddl {

static std::vector<std::string> namesOf(const Model &model, ArrayRef<ObjectId> objects) {
  std::vector<std::string> names;
  names.reserve(objects.size());
  for (ObjectId object : objects)
    names.push_back(model.objects[object].name);
  return names;
}

Action viewAction(const Model &model, const GroundTaskTable &tasks, const PlanAction &action) {
  return {action.label, model.tasks[tasks.head(action.task)].name,
          namesOf(model, tasks.args(action.task))};
}

std::vector<Fact> viewFacts(const Model &model, const FactTable &facts) {
  std::vector<Fact> result;
  result.reserve(facts.size());
  for (FactId fact : facts.ids())
    result.push_back({model.predicates[facts.head(fact)].name, namesOf(model, facts.args(fact))});
  return result;
}

std::vector<Node> viewTree(const Inputs &whole) {
  const Model &model = whole.model;
  const Plan &plan = *whole.plan;
  TypeIndex types(model);
  Progress progress(Readings(model, types, plan), whole.execution->executed);
  std::vector<NodeIndex> parents = plan.parents();
  std::vector<Node> result;
  result.reserve(plan.nodes.size());
  for (NodeIndex index = 1; index < plan.nodes.size(); ++index) {
    const PlanNode &node = plan.nodes[index];
    result.push_back(
        {viewAction(model, plan.tasks, {node.task, node.label, {}}),
         node.isAction() ? "" : model.methods[node.method].name,
         parents[index] == 0 ? std::nullopt : std::optional(plan.nodes[parents[index]].label),
         progress.isPast(index)});
  }
  return result;
}

std::vector<Breakage> viewBreakages(const Inputs &whole) {
  const Model &model = whole.model;
  const Plan &plan = *whole.plan;
  const Execution &execution = *whole.execution;
  std::vector<Breakage> result;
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

Changes viewChanges(const Model &model, const RunRepair &repair) {
  Changes changes{static_cast<Options::Strategy>(repair.strategy),
                  repair.verdict == Verdict::Solved ? nameOf(repair.kind).str() : "",
                  {},
                  {},
                  repair.restarted,
                  repair.replanned,
                  repair.explanation};
  for (const PlanAction &action : repair.dropped)
    changes.dropped.push_back(viewAction(model, repair.tasks, action));
  for (const PlanAction &action : repair.added)
    changes.added.push_back(viewAction(model, repair.tasks, action));
  return changes;
}

} // namespace hddl
