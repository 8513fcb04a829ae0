// Draws names from the run's own model, so that new objects come up too.
#include "RandomEvents.h"

namespace hddl::test {

/// With `variables`, some arguments are variables, which are added to them.
static std::string randomCall(Random &random, const Model &model, bool isAction,
                              std::vector<std::string> *variables = nullptr) {
  TaskId id(isAction ? 3 + random.below(4) : random.below(3));
  TypeIndex types(model);
  std::string text = "(" + model.tasks[id].name;
  for (const Variable &parameter : model.tasks[id].parameters()) {
    ArrayRef<ObjectId> objects = types.members(parameter.type);
    if (variables && random.below(3) != 0)
      text += " " + variables->emplace_back(random.below(2) == 0 ? "?m" : "?n");
    else
      text += " " + model.objects[objects[random.below(objects.size())]].name;
  }
  return text + ")";
}

static std::string randomObservation(Random &random, Run &run) {
  FactTable state = run.state();
  bool isPartial = random.below(3) != 0;
  bool seesValues = run.model().hasNumbers && random.below(2) == 0;
  std::string text = !isPartial ? "" : seesValues ? ":only (p u g)" : ":only (p u)";
  for (const char *object : {"x", "y", "z"})
    if (seesValues && random.below(6) != 0)
      text += std::string(" (= (g ") + object + ") " + std::to_string(random.below(3)) + ")";
  for (FactId fact : state.ids())
    if (StringRef name = run.model().predicates[state.head(fact)].name;
        (!isPartial || name == "p" || name == "u") && random.below(4) != 0)
      text += " " + spell(run.model(), state, fact);
  return text + (random.below(2) == 0 ? " (p)" : "");
}

RandomReport randomReport(Random &random, Run &run) {
  using enum ast::EventField;
  const Model &model = run.model();
  std::vector<std::string> variables;
  auto number = [&] { return std::to_string(1 + random.below(4)); };
  switch (random.below(14)) {
  case 0: {
    Report report{FailedAction(), {{Task, randomCall(random, model, true)}}};
    if (random.below(4) != 0)
      report.texts.emplace_back(Effect, randomDisturbance(random, model));
    return report;
  }
  case 1:
    return Report{UnplannedAction(), {{Task, randomCall(random, model, true)}}};
  case 2: {
    Report report{Ban(), {{Task, randomCall(random, model, true, &variables)}}};
    if (random.below(2) != 0)
      report.texts.emplace_back(Condition, randomCondition(random, model, variables));
    return report;
  }
  case 3:
    return Report{LiftedBan(), {{Task, randomCall(random, model, true, &variables)}}};
  case 4:
    return Report{
        NewObjects(),
        {{Objects, std::array{"o1 - small", "o2 - big", "o3 - nothing"}[random.below(3)]}}};
  case 5:
  case 6:
  case 7:
  case 8: {
    std::string task = randomCall(random, model, random.below(5) == 0);
    unsigned where = random.below(4);
    Report report{NewTask{.isUnordered = where == 1}, {{Task, task}}};
    if (where > 1)
      report.texts.emplace_back(Target, number());
    return report;
  }
  case 9:
    return Report{Cancellation(),
                  {{Target, random.below(3) == 0 ? randomCall(random, model, false) : number()}}};
  case 10:
    return Report{NewGoal(), {{Condition, randomCondition(random, model)}}};
  case 11:
    return randomObservation(random, run);
  default:
    return Report{Disturbance(), {{Effect, randomDisturbance(random, model)}}};
  }
}

} // namespace hddl::test
