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

Report randomReport(Random &random, Run &run) {
  const Model &model = run.model();
  std::vector<std::string> variables;
  auto number = [&] { return std::to_string(1 + random.below(4)); };
  switch (random.below(14)) {
  case 0:
    return {":failed :after 0 :action",
            randomCall(random, model, true) +
                (random.below(4) == 0 ? "" : " :effect " + randomDisturbance(random, model))};
  case 1:
    return {":unplanned :after 0 :action", randomCall(random, model, true)};
  case 2: {
    std::string pattern = randomCall(random, model, true, &variables);
    return {":forbid :after 0 :action",
            pattern + (random.below(2) == 0
                           ? ""
                           : " :while " + randomCondition(random, model, variables))};
  }
  case 3:
    return {":allow :after 0 :action", randomCall(random, model, true, &variables)};
  case 4:
    return {":new-objects :after 0 :objects",
            std::array{"(o1 - small)", "(o2 - big)", "(o3 - nothing)"}[random.below(3)]};
  case 5:
  case 6:
  case 7:
  case 8: {
    std::string task = randomCall(random, model, random.below(5) == 0);
    unsigned place = random.below(4);
    return {":new-task :after 0 :task", task + (place == 0   ? ""
                                                : place == 1 ? " :unordered"
                                                             : " :before " + number())};
  }
  case 9:
    return {":cancel :after 0 :task",
            random.below(3) == 0 ? randomCall(random, model, false) : number()};
  case 10:
    return {":new-goal :after 0 :goal", randomCondition(random, model)};
  case 11:
    return {"", randomObservation(random, run)};
  default:
    return {":disturbance :after 0 :effect", randomDisturbance(random, model)};
  }
}

} // namespace hddl::test
