// Compiles away negation and method preconditions, and writes the numbered sections.
#include "Target/PandaFormat.h"

#include "Analysis/Needs.h"
#include "Ground/Ground.h"
#include "Numbers/LowerNumbers.h"
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include "llvm/Support/raw_ostream.h"

#include <cmath>
#include <map>
#include <numeric>

namespace hddl {

static std::vector<Literal> literalsOf(const Formula &formula) {
  std::vector<Literal> literals;
  collectLiterals(formula, literals);
  return literals;
}

/// A precondition becomes an action before all subtasks, which is what it means in HDDL. An empty
/// method gets one even without a precondition, since the engine refuses empty methods.
static void movePreconditionsToActions(Editor editor) {
  Model &model = editor.model;
  std::map<std::vector<uint32_t>, TaskId> checks;
  for (Method &method : model.methods) {
    std::vector<uint32_t> key;
    for (const Literal &literal : literalsOf(method.precondition))
      key.push_back(2 * literal.predicate.index + (literal.positive ? 0 : 1));
    if (key.empty() && !method.subtasks.empty())
      continue;
    TaskId &check = checks[key];
    if (!check)
      check = editor.map.addTask(
          model, Task{{"check" + std::to_string(checks.size())}, true, method.precondition});
    method.precondition = {};
    method.subtasks.insert(method.subtasks.begin(), {check, {}, {}});
    for (auto &[earlier, later] : method.orderings)
      ++earlier, ++later;
    for (unsigned later = 1; !method.isTotallyOrdered && later < method.subtasks.size(); ++later)
      method.orderings.emplace_back(0, later);
    llvm::sort(method.orderings);
  }
}

/// A fact that some condition negates gets a twin that holds exactly when it does not.
static void addComplements(Editor editor) {
  Model &model = editor.model;
  IdVector<PredicateId, PredicateId> twins(model.predicates.size());
  model.forEachCondition([&](Schema &, Formula &condition) {
    condition.walk([&](Formula &part) {
      if (!part.is<Negation>())
        return;
      PredicateId fact = part.asLiteral()->predicate;
      if (!twins[fact]) {
        twins[fact] = editor.addPredicate("not_" + model.predicates[fact].name, {}, {}).predicate;
        if (!model.init.find(fact, {}))
          model.init.intern(twins[fact], {});
      }
      part = Formula::of(Literal{twins[fact], true, {}});
    });
  });
  for (Task &action : model.tasks)
    for (Effect &effect : action.effects) {
      auto written = llvm::to_vector(effect.literals());
      effect.drop<Literal>();
      for (const Literal &literal : written) {
        if (!literal.positive && llvm::is_contained(written, literal.negated()))
          continue;
        effect.changes.emplace_back(literal);
        if (twins[literal.predicate])
          effect.changes.emplace_back(Literal{twins[literal.predicate], !literal.positive, {}});
      }
    }
}

static bool stateCosts(PassContext &context) {
  makeCostsExplicit(context.model);
  return true;
}

static double costOf(const Task &action) {
  double cost = 0;
  for (const Effect &effect : action.effects)
    for (const Cost &each : effect.all<Cost>())
      cost += each.amount;
  return cost;
}

/// The engine's costs are 32-bit integers. Scaling all by one factor keeps the order of plans.
static bool makeCostsWhole(Model &model, Diagnostics &diags) {
  // Leaves the engine room to add up a plan of two thousand of the dearest actions.
  constexpr double Comfortable = 1 << 20;
  // A double holds whole numbers up to here exactly.
  constexpr double MaxScaled = 1e15;
  double scale = 1, dearest = 0;
  for (const Task &action : model.tasks) {
    double cost = costOf(action);
    dearest = std::max(dearest, cost);
    // A sum of decimals is off by a rounding error.
    while (cost * scale < MaxScaled &&
           std::abs(cost * scale - std::round(cost * scale)) > cost * scale * 1e-14)
      scale *= 10;
  }
  int64_t divisor = 0;
  if (dearest * scale > Comfortable && dearest * scale <= MaxScaled)
    for (const Task &action : model.tasks)
      divisor = std::gcd<int64_t>(divisor, std::llround(costOf(action) * scale));
  scale /= static_cast<double>(std::max<int64_t>(divisor, 1));

  for (Task &action : model.tasks) {
    if (!(costOf(action) * scale <= std::numeric_limits<int32_t>::max())) {
      diags.error(action.range, "the cost of '" + action.name +
                                    "' does not fit pandaPIengine, whose costs are whole numbers "
                                    "below 2^31; --drop-costs leaves the costs out");
      return false;
    }
    for (Effect &effect : action.effects)
      for (Change &change : effect.changes)
        change.match(
            ignore<Literal>, [&](Cost &cost) { cost.amount *= scale; },
            [](const Update &) { llvm_unreachable("numbers have been lowered"); });
  }
  return true;
}

static bool toStrips(PassContext &context) {
  Editor editor{context.model, context.map};
  editor.wrapRoot();
  movePreconditionsToActions(editor);
  addComplements(editor);
  if (context.model.predicates.empty()) // The engine cannot read an empty section.
    editor.addPredicate("unused", {}, {});
  return makeCostsWhole(context.model, context.diags);
}

static bool groundNumbers(PassContext &context) {
  if (!LowerNumbersPass.run(context))
    return false;
  context.map = prepareAndGround(context.model, [](uint64_t) { return false; })->after(context.map);
  return true;
}

void addPandaPasses(PassManager &manager) {
  static const Pass costs{"state-costs", "", stateCosts, true};
  static constexpr std::array Lowerings = {&LowerEffectsPass, &LowerConditionsPass};
  static const Pass strips{"to-strips", "", toStrips, true, false, Lowerings};
  // Numbers that `--ground` has kept may yet be lowered, to facts that need grounding again.
  static const Pass numbers{"ground-numbers", "", groundNumbers, true, true};
  if (manager.contains(GroundPass)) {
    manager.add(numbers);
  } else {
    manager.add(LowerNumbersPass);
    manager.add(GroundPass);
  }
  manager.add(costs);
  manager.add(strips);
}

static void printActions(raw_ostream &os, const Model &model, ArrayRef<TaskId> actions) {
  os << "\n;; Actions\n" << actions.size() << '\n';
  for (TaskId id : actions) {
    const Task &action = model.tasks[id];
    os << std::llround(costOf(action)) << '\n';
    for (const Literal &literal : literalsOf(action.precondition))
      os << literal.predicate.index << ' ';
    os << "-1\n";
    for (bool adds : {true, false}) {
      for (const Effect &effect : action.effects)
        for (const Literal &literal : effect.literals())
          if (literal.positive == adds)
            os << "0 " << literal.predicate.index << "  ";
      os << "-1\n";
    }
  }
}

void printPanda(raw_ostream &os, const Model &model) {
  std::vector<TaskId> order;
  llvm::append_range(order, model.tasks.ids());
  auto firstCompound = std::stable_partition(order.begin(), order.end(),
                                             [&](TaskId id) { return model.tasks[id].isAction; });
  IdVector<TaskId, uint32_t> number(order.size());
  for (auto [index, id] : llvm::enumerate(order))
    number[id] = index;

  os << ";; #state features\n" << model.predicates.size() << '\n';
  for (const Schema &fact : model.predicates)
    os << '+' << fact.name << "[]\n";
  os << "\n;; Mutex Groups\n" << model.predicates.size() << '\n';
  for (size_t fact = 0; fact < model.predicates.size(); ++fact)
    os << fact << ' ' << fact << " var" << fact << '\n';
  os << "\n;; further strict Mutex Groups\n0\n\n;; further non strict Mutex Groups\n0\n\n;; known "
        "invariants\n0\n";
  printActions(os, model, ArrayRef(order).take_front(firstCompound - order.begin()));

  os << "\n;; initial state\n";
  for (PredicateId fact : model.predicates.ids())
    if (model.init.find(fact, {}))
      os << fact.index << ' ';
  os << "-1\n\n;; goal\n";
  for (const Literal &literal : literalsOf(model.goal.condition))
    os << literal.predicate.index << ' ';
  os << "-1\n\n;; tasks (primitive and abstract)\n" << order.size() << '\n';
  for (TaskId id : order)
    os << (model.tasks[id].isAction ? "0 " : "1 ") << model.tasks[id].name << '\n';
  os << "\n;; initial abstract task\n" << number[model.network.subtasks.front().task] << '\n';

  os << "\n;; methods\n" << model.methods.size() << '\n';
  for (const Method &method : model.methods) {
    os << method.name << '\n' << number[method.head.task] << '\n';
    for (const TaskCall &subtask : method.subtasks)
      os << number[subtask.task] << ' ';
    os << "-1\n";
    for (auto [earlier, later] : method.orderingPairs())
      os << earlier << ' ' << later << ' ';
    os << "-1\n";
  }
}

} // namespace hddl
