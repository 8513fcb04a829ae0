// Writes models as text, so that the front end is tested along the way.
#include "RandomModel.h"

#include "Execution/Assessment.h"
#include "Passes/Linearize.h"
#include "Search/Chart/Chart.h"
#include "Verify/PlanCheck.h"

namespace hddl::test {
namespace {

using Names = std::vector<std::string>;

struct Typed {
  std::string name, type;
};
using Variables = std::vector<Typed>;

/// Whether some declared type lies within both.
bool overlap(const std::string &a, const std::string &b) {
  auto leaves = [](StringRef type) {
    return type == "thing" || type == "object"
               ? 7
               : type.contains("small") + 2 * type.contains("big") + 4 * type.contains("nothing");
  };
  return (leaves(a) & leaves(b)) != 0;
}

class Generator {
public:
  Generator(Random &random, bool hasNumbers) : random(random), hasNumbers(hasNumbers) {}

  std::string model(ModelShape chosen) {
    hasCosts = chance(20) && !chosen.hasSwitches;
    shape = chosen;
    typeOfV = parameterTypes(1).front();
    for (unsigned i = 0; i < 3; ++i)
      callees.push_back({"t" + std::to_string(i), parameterTypes(random.below(2))});
    for (unsigned i = 0; i < 4; ++i)
      callees.push_back(
          {"a" + std::to_string(i), parameterTypes(random.below(chance(80) ? 2 : 3))});

    std::string text =
        "(define (domain random) (:types small - thing big - thing nothing - thing)\n"
        " (:constants x y - small z - big)\n"
        " (:predicates (p) (q) (u ?a - thing) (v ?a - " +
        typeOfV + ") (s ?a ?b - thing))\n";
    if (hasNumbers)
      text += " (:functions (f) (g ?a - thing) (w ?a - thing) (count) (budget))\n";
    for (const Callee &callee : callees) {
      firstCallable += shape.allowsRecursion ? 0 : 1;
      text += callee.name[0] == 'a' ? action(callee) : task(callee);
    }
    firstCallable = 0;
    text += ")\n(define (problem random) (:domain random)";
    if (shape.hasNarrowParameters && chance(15))
      text += " (:objects both - (either small big))";
    text += "\n (:htn :parameters (";
    Variables variables;
    text += declare(chance(25) ? 1 : 0, variables) + ")";
    text += network(shape.hasSwitches ? 2 + random.below(2) : 1 + random.below(3), variables, 70) +
            ")\n (:init";
    for (unsigned i = 0; i < 8; ++i)
      text += " " + atom({}, true);
    text += hasNumbers ? values() + ")" : ")";
    text += chance(30) ? " (:goal " + condition({}, 1) + ")" : "";
    return text + (hasNumbers ? metric() : "") + ")\n";
  }

  std::string effect(const Variables &variables, unsigned depth, bool mayBeStatic) {
    unsigned roll = depth == 0 ? 100 : random.below(100);
    if (roll < 12) {
      std::string when = condition(variables, 1);
      return "(when " + when + " " + effect(variables, depth - 1, mayBeStatic) + ")";
    }
    if (roll < 20) {
      Variables inner = variables;
      std::string declared = declare(1, inner);
      return "(forall (" + declared + ") " + effect(inner, depth - 1, mayBeStatic) + ")";
    }
    if (mayUpdate && hasNumbers && chance(50))
      return update(variables, mayBeStatic);
    std::string changed = atom(variables, mayBeStatic);
    return chance(50) ? changed : "(not " + changed + ")";
  }

  std::string shallowCondition(const Variables &variables) { return condition(variables, 1); }

private:
  struct Callee {
    std::string name;
    Names types;
  };

  bool chance(unsigned percent) { return random.below(100) < percent; }
  std::string pick(const Names &names) { return names[random.below(names.size())]; }

  std::string term(const Variables &variables, const std::string &type = "thing") {
    Names fitting;
    for (const Typed &each : variables) {
      llvm::erase(fitting, each.name); // The inner one of a name hides the outer.
      if (overlap(each.type, type))
        fitting.push_back(each.name);
    }
    return !fitting.empty() && chance(80) ? pick(fitting)
           : !overlap(type, "small")      ? "z"
           : !overlap(type, "big")        ? pick({"x", "y"})
                                          : pick({"x", "y", "z"});
  }

  Names parameterTypes(unsigned count) {
    Names types;
    while (types.size() < count)
      types.push_back(shape.hasNarrowParameters && chance(60)
                          ? pick({"small", "big", "(either small big)", "(either big nothing)"})
                          : "thing");
    return types;
  }

  /// Quantifiers reuse names now and then, so that variables get shadowed.
  std::string declare(const Names &types, Variables &variables) {
    std::string text;
    for (const std::string &type : types) {
      size_t number = types.size() == 1 && chance(10) ? 0 : variables.size();
      variables.push_back({"?v" + std::to_string(number), type});
      text += " " + variables.back().name + " - " + type;
    }
    return text;
  }

  std::string declare(unsigned count, Variables &variables) {
    Names types;
    while (types.size() < count)
      types.push_back(chance(75)  ? "thing"
                      : chance(8) ? "nothing"
                                  : pick({"small", "big", "(either small big)", "object"}));
    return declare(types, variables);
  }

  std::string call(const std::string &name, const Names &types, const Variables &variables) {
    std::string text = "(" + name;
    for (const std::string &type : types)
      text += " " + term(variables, type);
    return text + ")";
  }

  std::string atom(const Variables &variables, bool mayBeStatic) {
    unsigned roll = random.below(mayBeStatic ? 6 : 5);
    return roll < 2     ? call(pick({"p", "q"}), {}, variables)
           : roll == 5  ? call("s", {"thing", "thing"}, variables)
           : chance(50) ? call("u", {"thing"}, variables)
                        : call("v", {typeOfV}, variables);
  }

  std::string number() { return pick({"0", "1", "1", "2", "2", "3", "0.5", "0.1", "-1"}); }

  std::string function(const Variables &variables, bool mayBeStatic) {
    return chance(45) ? "(f)" : call(mayBeStatic && chance(35) ? "w" : "g", {"thing"}, variables);
  }

  std::string expression(const Variables &variables) {
    std::string left = chance(50) ? number() : function(variables, true);
    if (chance(80))
      return left;
    // Squaring again and again would overflow.
    std::string op = pick({"+", "-", "*", "/"});
    return "(" + op + " " + left + " " +
           (op == "*" || chance(40) ? number()
            : op == "/"             ? call("w", {"thing"}, variables)
                                    : function(variables, true)) +
           ")";
  }

  std::string comparison(const Variables &variables) {
    std::string text = "(" + pick({"<", "<=", "<=", "=", ">=", ">=", ">"});
    text += " " + function(variables, true);
    return text + " " + expression(variables) + ")";
  }

  std::string update(const Variables &variables, bool mayBeStatic) {
    std::string op = pick({"increase", "increase", "decrease", "decrease", "assign", "assign",
                           "scale-up", "scale-down"});
    std::string target = chance(15) ? "(count)" : function(variables, mayBeStatic);
    return "(" + op + " " + target + " " + (op[0] == 's' ? number() : expression(variables)) + ")";
  }

  std::string values() {
    std::string text = " (= (budget) 3)";
    for (const char *term : {"f", "count", "g x", "g y", "g z", "w x", "w y", "w z"})
      if (chance(88))
        text += std::string(" (= (") + term + ") " + number() + ")";
    return text;
  }

  /// A search by a metric that is no sum of costs need not end if it counts the turns of a loop.
  std::string metric() {
    std::string own =
        pick({"", "minimize (count)", "maximize (f)", "minimize (total-time)", "maximize (budget)",
              "minimize (- (* 0.5 (total-time)) (budget))", "minimize (/ (g x) (f))",
              shape.allowsRecursion ? "" : "minimize (+ (total-time) (* (f) (count)))"});
    return own.empty() ? "" : " (:metric " + own + ")";
  }

  std::string condition(const Variables &variables, unsigned depth) {
    unsigned roll = depth == 0 ? 40 + random.below(60) : random.below(100);
    if (roll < 24) {
      std::string text = "(" + pick({"and", "and", "or", "imply"});
      for (unsigned i = 0; i < 2; ++i)
        text += " " + condition(variables, depth - 1);
      return text + ")";
    }
    if (roll < 36) {
      Variables inner = variables;
      std::string text = "(" + pick({"exists", "forall"});
      text += " (" + declare(chance(80) ? 1 : 2, inner) + ") ";
      return text + condition(inner, depth - 1) + ")";
    }
    if (roll < 40)
      return "(not " + condition(variables, depth - 1) + ")";
    std::string plain = roll < 46                  ? call("=", {"thing", "thing"}, variables)
                        : roll < 48                ? "(sortof " + term(variables) + " - small)"
                        : hasNumbers && chance(40) ? comparison(variables)
                                                   : atom(variables, true);
    return chance(35) ? "(not " + plain + ")" : plain;
  }

  std::string network(unsigned size, const Variables &variables, unsigned compoundPercent) {
    bool isOrdered = !shape.allowsPartialOrder || chance(50);
    std::string text = isOrdered ? " :ordered-subtasks (and" : " :subtasks (and";
    for (unsigned i = 0; i < size; ++i) {
      unsigned index = chance(compoundPercent) ? random.below(3) : 3 + random.below(4);
      const Callee &callee = callees[index + (index < firstCallable ? firstCallable : 0)];
      text += " (l" + std::to_string(i) + " " + call(callee.name, callee.types, variables) + ")";
    }
    return text + (!isOrdered && size == 3 ? ") :ordering (< l2 l0)" : ")");
  }

  std::string task(const Callee &callee) {
    Variables parameters;
    std::string text =
        " (:task " + callee.name + " :parameters (" + declare(callee.types, parameters) + "))\n";
    for (unsigned i = 0, count = (shape.hasSwitches ? 1 : 2) + random.below(2); i < count; ++i) {
      Variables variables;
      text += " (:method " + callee.name + "-m" + std::to_string(i) + " :parameters (";
      text += declare(random.below(3), variables) + ")";
      text += " :task " + call(callee.name, callee.types, variables);
      if (chance(shape.hasSwitches ? 15 : 55))
        text += " :precondition " + condition(variables, 2);
      if (variables.size() == 2 && chance(15))
        text += " :constraints (not (= ?v0 ?v1))";
      text += network(chance(12) ? 0 : 1 + random.below(3), variables, 30) + ")\n";
    }
    return text;
  }

  std::string action(const Callee &callee) {
    Variables variables;
    std::string text =
        " (:action " + callee.name + " :parameters (" + declare(callee.types, variables) + ")";
    if (shape.hasSwitches) {
      std::string wanted = pick({"(p)", "(q)", "(not (p))", "(not (q))"});
      return text + " :precondition " + wanted + " :effect " +
             pick({"(p)", "(q)", "(not (p))", "(not (q))"}) + ")\n";
    }
    // The budget keeps the states finite under recursion.
    mayUpdate = hasNumbers && chance(70);
    bool usesBudget = mayUpdate && shape.allowsRecursion;
    text += usesBudget ? " :precondition (and (> (budget) 0) " : " :precondition (and ";
    if (chance(75))
      text += condition(variables, 2);
    text += usesBudget ? ") :effect (and (decrease (budget) 1)" : ") :effect (and";
    for (unsigned i = 0, count = 1 + random.below(2); i < count; ++i)
      text += " " + effect(variables, 2, false);
    if (hasCosts && (mayUpdate || !hasNumbers))
      text += " (increase (total-cost) " +
              (hasNumbers && chance(40) ? expression(variables) : std::to_string(random.below(4))) +
              ")";
    return text + "))\n";
  }

  Random &random;
  std::vector<Callee> callees;
  const bool hasNumbers;
  bool mayUpdate = true;
  bool hasCosts = false;
  ModelShape shape;
  unsigned firstCallable = 0; ///< Among the callees.
  std::string typeOfV = "thing";
};

/// Shuffled depth-first search gives longer and odder plans than the planner would.
std::optional<Plan> randomPlan(const Model &model, uint64_t seed) {
  Workspace workspace(model);
  Chart search(workspace, {});
  search.startAtRoot(SearchState(workspace.world.initialState()),
                     {.order = Tactics::Order::DepthFirst, .seed = seed});
  if (search.run(~uint64_t(0)) != SearchProgress::Found)
    return std::nullopt;
  Plan plan = search.extractPlan();
  plan.labelRest(1);
  return plan;
}

/// Swaps neighbouring actions of a plan wherever it stays a solution.
std::optional<Plan> randomInterleaving(const Model &model, uint64_t seed) {
  Model ordered = model;
  useWrittenOrder(ordered);
  std::optional<Plan> plan = model.firstPartialOrder() ? randomPlan(ordered, seed) : std::nullopt;
  Random random(seed);
  for (size_t size = plan ? plan->actions.size() : 0, left = 3 * size; size > 1 && left > 0;
       --left) {
    Plan swapped = *plan;
    uint32_t position = random.below(size - 1);
    std::swap(swapped.actions[position], swapped.actions[position + 1]);
    std::swap(swapped.nodes[plan->leafAt(position)].start,
              swapped.nodes[plan->leafAt(position + 1)].start);
    swapped.deriveStarts();
    if (!checkSolution(model, swapped))
      plan = std::move(swapped);
  }
  return plan;
}

} // namespace

std::string randomModel(Random &random, ModelShape shape) {
  bool hasNumbers = random.below(3) == 0 && !shape.hasSwitches;
  return Generator(random, hasNumbers).model(shape);
}

std::string randomDisturbance(Random &random, const Model &model) {
  std::string text = "(and";
  for (unsigned i = 0, count = 1 + random.below(3); i < count; ++i)
    text += " " + Generator(random, model.hasNumbers).effect({}, 1, true);
  return text + ")";
}

std::string randomCondition(Random &random, const Model &model, const Names &variables) {
  Variables typed;
  for (const std::string &name : variables)
    typed.push_back({name, "thing"});
  return Generator(random, model.hasNumbers).shallowCondition(typed);
}

std::optional<Plan> randomSolution(const Model &model, uint64_t seed) {
  return model.firstPartialOrder() ? randomInterleaving(model, seed) : randomPlan(model, seed);
}

std::optional<RepairCase> disturbFurther(Reader &reader, Random &random, const Model &model,
                                         const Plan &plan, const Execution &earlier) {
  Execution further = earlier;
  further.name = "random";
  uint32_t after = earlier.executed + random.below(plan.actions.size() - earlier.executed + 1);
  further.executed = std::min<size_t>(plan.actions.size(), after + (random.below(4) == 0 ? 1 : 0));
  std::string text = textOf(model) + textOf(model, plan) +
                     printed([&](raw_ostream &os) { printExecution(os, model, further); });
  text.insert(text.size() - 2, "\n  (:disturbance :after " + std::to_string(after) + " :effect " +
                                   randomDisturbance(random, model) + ")");
  Inputs inputs = reader.read(text);
  if (inputs.planMisfit || !inputs.plan || !inputs.execution)
    throw std::runtime_error(messageOf(inputs.planMisfit) + "\n" + text);
  if (inputs.situation().assessment().misfit)
    return std::nullopt;
  return RepairCase{std::move(inputs.model), std::move(*inputs.plan), std::move(*inputs.execution),
                    text};
}

std::optional<RepairCase> randomRepairCase(Reader &reader, uint64_t seed, ModelShape shape) {
  constexpr size_t MaxActions = 10;
  Random random(seed);
  Model model = reader.read(randomModel(random, shape)).model;
  std::optional<Plan> plan =
      shape.allowsPartialOrder ? randomInterleaving(model, seed) : randomPlan(model, seed);
  if (!plan || plan->actions.size() > MaxActions)
    return std::nullopt;
  // Most disturbances are harmless, so look for one that is not.
  std::optional<RepairCase> result;
  for (unsigned attempt = 0; attempt < 4; ++attempt) {
    result = disturbFurther(reader, random, model, *plan, {});
    if (result && result->situation().assessment().problemClass > 2)
      break;
  }
  if (result && result->execution.events.back().after == result->execution.executed &&
      random.below(8) == 0) {
    TypeIndex types(result->model);
    Interpreter interpreter(result->model, types, &result->execution);
    interpreter.world.restore(History(interpreter, result->plan, result->execution).current());
    Observation &observed =
        result->execution.observed.emplace(Observation{interpreter.world.trueFacts()});
    observed.values = interpreter.world.allValues();
    llvm::append_range(observed.functions, result->model.functions.ids());
    result->execution.events.clear();
  }
  return result;
}

} // namespace hddl::test
