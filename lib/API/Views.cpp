// Ids become names.
#include "API/Views.h"

#include "Explain/Status.h"
#include "Toolkit/Instances.h"

namespace hddl {

static std::vector<std::string> namesOf(const Model &model, ArrayRef<ObjectId> objects) {
  std::vector<std::string> names;
  names.reserve(objects.size());
  for (ObjectId object : objects)
    names.push_back(object ? model.objects[object].name : "");
  return names;
}

Action viewAction(const Model &model, const GroundTaskTable &tasks, const PlanAction &action) {
  return {action.label, model.tasks[tasks.head(action.task)].name,
          namesOf(model, tasks.args(action.task))};
}

std::vector<Action> viewActions(const Model &model, const GroundTaskTable &tasks,
                                ArrayRef<PlanAction> actions) {
  std::vector<Action> result;
  result.reserve(actions.size());
  for (const PlanAction &action : actions)
    result.push_back(viewAction(model, tasks, action));
  return result;
}

std::vector<Fact> viewFacts(const Model &model, const FactTable &facts) {
  std::vector<Fact> result;
  result.reserve(facts.size());
  for (FactId fact : facts.ids())
    result.push_back({model.predicates[facts.head(fact)].name, namesOf(model, facts.args(fact))});
  return result;
}

std::vector<Value> viewValues(const Model &model, const Valuation &values) {
  std::vector<Value> result;
  for (FunctionValueId id : values.terms.ids())
    if (Number number = values.numbers[id]; number.isDefined())
      result.push_back({model.functions[values.terms.head(id)].name,
                        namesOf(model, values.terms.args(id)), number.toDouble(), number.str()});
  return result;
}

std::vector<Node> viewTree(const Situation &whole) {
  const Model &model = whole.model;
  const Plan &plan = whole.plan;
  std::vector<Instance> instances = findInstances(whole);
  std::vector<NodeIndex> parents = plan.parents();
  std::vector<Node> result;
  result.reserve(plan.nodes.size());
  for (NodeIndex index = 1; index < plan.nodes.size(); ++index) {
    const PlanNode &node = plan.nodes[index];
    result.push_back(
        {viewAction(model, plan.tasks, {node.task, node.label, {}}),
         node.isAction() ? "" : model.methods[node.method].name,
         parents[index] == 0 ? std::nullopt : std::optional(plan.nodes[parents[index]].label),
         whole.progress().isPast(index), instances[index].index,
         namesOf(model, instances[index].arguments)});
  }
  return result;
}

std::vector<Breakage> viewBreakages(const Situation &whole) {
  std::vector<BrokenStep> steps = findBrokenSteps(whole);
  std::vector<Breakage> result;
  result.reserve(steps.size());
  for (const BrokenStep &each : steps)
    result.push_back({each.label, each.step, each.reason, each.cause});
  return result;
}

Changes viewChanges(const Model &model, const RunRepair &repair) {
  return {static_cast<Options::Strategy>(repair.strategy),
          repair.verdict == Verdict::Solved ? nameOf(repair.kind).str() : "",
          viewActions(model, repair.tasks, repair.dropped),
          viewActions(model, repair.tasks, repair.added),
          repair.restarted,
          repair.replanned,
          repair.explanation};
}

} // namespace hddl
