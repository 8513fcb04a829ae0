// Ignores one predicate or function at a time, and else as few as it can.
#include "Explain/Obstacles.h"

#include "Analysis/Fluents.h"
#include "Execution/History.h"
#include "Explain/Failure.h"
#include "IR/Printer.h"
#include "Search/Portfolio/Planner.h"
#include "Support/Tuning.h"
#include "Tree/Readings.h"

namespace hddl {

namespace {

void forEachPrecondition(Model &model, function_ref<void(Formula &)> visit) {
  for (Task &task : model.tasks)
    visit(task.precondition);
  for (Method &method : model.methods)
    visit(method.precondition);
  visit(model.goal.condition);
}

/// Makes each literal and comparison over one of `suspects` true, and drops their updates.
Model ignoring(Model model, ArrayRef<Symbol> suspects) {
  SymbolSet ignored(model);
  for (Symbol suspect : suspects)
    ignored.insert(suspect);
  auto relax = [&](Formula &leaf, bool positive) {
    if (ignored.occursIn(leaf))
      leaf = Formula::constant(positive);
  };
  forEachPrecondition(model, [&](Formula &formula) { formula.forEachLeaf(relax); });
  for (Task &task : model.tasks)
    for (Effect &effect : task.effects)
      llvm::erase_if(effect.changes, [&](const Change &change) {
        const auto *update = change.as<Update>();
        return update &&
               (ignored.contains(update->target.function) || ignored.occursIn(*update->amount));
      });
  return model;
}

Model changed(const Model &source, ArrayRef<FactChange> changes) {
  Model model = source;
  model.init = {};
  for (FactId fact : source.init.ids())
    if (llvm::none_of(changes, [&](const FactChange &change) {
          return source.init.find(change.predicate, change.args) == fact;
        }))
      model.init.intern(source.init.head(fact), source.init.args(fact));
  for (const FactChange &change : changes)
    if (change.isAdded)
      model.init.intern(change.predicate, change.args);
  return model;
}

Model mirrored(const Model &source, PredicateId predicate) {
  Model model = source;
  model.init = {};
  for (FactId fact : source.init.ids()) {
    Objects args(source.init.args(fact));
    if (source.init.head(fact) == predicate)
      std::swap(args[0], args[1]);
    model.init.intern(source.init.head(fact), args);
  }
  return model;
}

struct Violation {
  NodeIndex node = None; ///< One past the last for the goal.
  Failure failure;
  std::optional<FactChange> wish;
};

/// Binds what the tree leaves open so that all but the ignored conditions hold, which narrows the
/// blame down to one fact.
Unmet findUnmetLiteral(Interpreter &interpreter, const Model &relaxed, const Plan &plan,
                       NodeIndex node) {
  const Method &method = interpreter.model.method(plan.nodes[node].method);
  Objects binding = Readings(relaxed, interpreter.world.types, plan).any(node).binding;
  Condition rest(method);
  rest.require(relaxed.method(plan.nodes[node].method).precondition);
  rest.require(method.constraints);
  for (Term parameter : method.parameterTerms())
    rest.addOutput(parameter.variable());
  Objects trial = binding;
  rest.forEach(interpreter.world, interpreter.now(), trial.data(), [&] {
    std::copy_n(trial.begin(), method.arity, binding.begin());
    return false;
  });
  if (interpreter.methodHolds(plan.nodes[node].method, Objects(binding).data()))
    return {"its condition is false", {}, true};
  return findUnmet(interpreter.world, interpreter.now(), method,
                   {&method.precondition, &method.constraints}, binding);
}

/// The first condition of `model` that a solution of `relaxed` breaks.
std::optional<Violation> findViolation(const Model &model, const Model &relaxed, const Plan &plan) {
  Situation situation(model, plan);
  Interpreter &interpreter = situation.interpreter();
  Trace trace(interpreter, plan, {});
  auto always = [](NodeIndex) { return true; };
  Conditions conditions{interpreter, trace.states, always};
  std::optional<Misplacement> misplaced =
      findMisplacement(model, situation.types(), plan, &conditions);
  Violation violation;
  if (misplaced && misplaced->latest <= trace.failing) {
    violation = {misplaced->node, explainStep(situation, {misplaced->latest, misplaced->node})};
    interpreter.world.restore(trace.states[misplaced->latest]);
    if (!violation.failure.unmet.fact)
      violation.failure.unmet = findUnmetLiteral(interpreter, relaxed, plan, misplaced->node);
  } else if (trace.failing != None) {
    violation = {plan.leafAt(trace.failing), explainStep(situation, {trace.failing})};
  } else {
    return std::nullopt;
  }
  const FactTable &facts = interpreter.world.facts();
  if (const Unmet &unmet = violation.failure.unmet; unmet.fact)
    violation.wish = {facts.head(unmet.fact), Objects(facts.args(unmet.fact)), unmet.wanted};
  return violation;
}

class ObstacleFinder {
public:
  ObstacleFinder(const Model &model, SearchSettings settings) : model(model), settings(settings) {
    this->settings.threads = 1;
    this->settings.only = {};
    Model copy = model;
    auto suspect = [&](Symbol symbol, ArrayRef<Term>) {
      if (!llvm::is_contained(suspects, symbol))
        suspects.push_back(symbol);
    };
    forEachPrecondition(copy, [&](const Formula &formula) { forEachRead(formula, suspect); });
    for (const Task &task : model.tasks)
      for (const Effect &effect : task.effects)
        for (const Update &update : effect.all<Update>())
          suspect(update.target.function, {});
  }

  Obstacles run() {
    std::vector<Symbol> open = suspects;
    auto decideOpen = [&](uint64_t turns) {
      llvm::erase_if(open, [&](Symbol each) { return tryIgnoring(each, turns); });
    };
    decideOpen(tuning::ObstacleShortTurns);
    if (!open.empty() && !hasRemedy())
      decideOpen(std::max(tuning::ObstacleShortTurns, tuning::ObstacleLongTurns / open.size()));
    if (!hasRemedy())
      ignoreSeveral();
    llvm::stable_sort(result.all, [](const Obstacle &a, const Obstacle &b) {
      // Making a method or the goal true from the start mostly just drops the task.
      auto rank = [](const Obstacle &each) {
        return std::tuple(!each.isMirrored, !each.lacksValue, each.remedySize() == 0,
                          !each.isStatic, !each.isOfAction, each.remedySize());
      };
      return rank(a) < rank(b);
    });
    return std::move(result);
  }

private:
  bool hasRemedy() const {
    return llvm::any_of(result.all, [](const Obstacle &each) { return each.remedySize() != 0; });
  }

  PlanningResult planWithin(const Model &variant, uint64_t turns) const {
    PlanningTask task(variant);
    Scheduler portfolio = portfolioFor(task, settings);
    while (portfolio.work() < turns * settings.slice)
      if (std::optional<PlanningResult> outcome = portfolio.advance())
        return std::move(*outcome);
    return {};
  }

  /// Returns whether the search has decided.
  bool tryIgnoring(ArrayRef<Symbol> ignored, uint64_t turns) {
    Model relaxed = ignoring(model, ignored);
    PlanningResult outcome = planWithin(relaxed, turns);
    if (outcome.verdict == Verdict::Solved)
      record(ignored, relaxed, outcome.plan, turns);
    return outcome.verdict != Verdict::Limit;
  }

  void ignoreSeveral() {
    std::vector<Symbol> ignored = suspects;
    PlanningResult outcome = planWithin(ignoring(model, ignored), tuning::ObstacleLongTurns / 4);
    if (outcome.verdict == Verdict::Unsolvable)
      findHopelessTask();
    if (outcome.verdict != Verdict::Solved)
      return;
    // One that is enough by itself has had its turn.
    for (Symbol suspect : suspects) {
      std::vector<Symbol> fewer = ignored;
      llvm::erase(fewer, suspect);
      if (PlanningResult other = planWithin(ignoring(model, fewer), tuning::ObstacleShortTurns);
          fewer.size() > 1 && other.verdict == Verdict::Solved) {
        ignored = std::move(fewer);
        outcome = std::move(other);
      }
    }
    record(ignored, ignoring(model, ignored), outcome.plan, tuning::ObstacleShortTurns);
  }

  void findHopelessTask() {
    result.isStructural = true;
    Model alone = ignoring(model, suspects);
    alone.network.constraints = {};
    alone.goal.condition = {};
    for (const TaskCall &task : model.network.subtasks) {
      alone.network.subtasks = {task};
      alone.network.setOrderings({});
      if (planWithin(alone, tuning::ObstacleShortTurns).verdict == Verdict::Unsolvable) {
        result.hopelessTask = &task;
        return;
      }
    }
  }

  void record(ArrayRef<Symbol> ignored, const Model &relaxed, const Plan &plan, uint64_t turns) {
    std::optional<Violation> violation = findViolation(model, relaxed, plan);
    if (!violation)
      return;
    const Failure &failure = violation->failure;
    Obstacle obstacle{ignored, {}, failure.step, failure.unmet.text, failure.cause};
    for (NodeIndex task : plan.children(0))
      if (task <= violation->node && violation->node < plan.nodes[task].end)
        obstacle.task = spell(model, plan.tasks, plan.nodes[task].task);
    obstacle.isOfAction =
        violation->node < plan.nodes.size() && plan.nodes[violation->node].isAction();
    SymbolSet fluents = fluentPredicates(model);
    obstacle.isStatic = violation->wish && !fluents.contains(violation->wish->predicate);

    const FunctionTerm &term = failure.unmet.term;
    obstacle.lacksValue = term.function && !model.values.find(term).isDefined();
    if (failure.unmet.lacking.isDefined())
      adjustValues(relaxed, plan, turns, obstacle);
    std::vector<FactChange> changes;
    while (violation && violation->wish && isNew(*violation->wish, changes) &&
           changes.size() < tuning::MaxRemedyChanges) {
      changes.push_back(*violation->wish);
      if (isRemedy(changes, turns, obstacle))
        break;
      violation = findViolation(changed(model, changes), relaxed, plan);
    }
    for (size_t index = obstacle.remedy.size(); index-- > 0 && obstacle.remedy.size() > 1;) {
      changes = obstacle.remedy;
      changes.erase(changes.begin() + index);
      isRemedy(changes, turns, obstacle);
    }
    const auto *only = ignored.size() == 1 ? ignored[0].as<PredicateId>() : nullptr;
    obstacle.isMirrored = only && model.predicates[*only].arity == 2 &&
                          planWithin(mirrored(model, *only), 4 * turns).verdict == Verdict::Solved;
    result.all.push_back(std::move(obstacle));
  }

  /// Adds what is lacking to the initial values, one shortfall at a time, until there is a plan.
  void adjustValues(const Model &relaxed, const Plan &plan, uint64_t turns,
                    Obstacle &obstacle) const {
    Model adjusted = model;
    Valuation newValues;
    std::optional<Violation> violation = findViolation(adjusted, relaxed, plan);
    for (size_t step = 0;
         step < tuning::MaxRemedySteps && violation && violation->failure.unmet.lacking.isDefined();
         ++step) {
      const Unmet &unmet = violation->failure.unmet;
      Objects args = valuesIn(unmet.term.args, nullptr);
      Number old = adjusted.values.find(unmet.term.function, args);
      for (Valuation *values : {&adjusted.values, &newValues})
        values->set(unmet.term.function, args,
                    old.isDefined() ? old + unmet.lacking : unmet.lacking);
      violation = findViolation(adjusted, relaxed, plan);
      if (violation && step >= tuning::MaxRemedyChanges)
        continue;
      if (PlanningResult outcome = planWithin(adjusted, turns);
          outcome.verdict == Verdict::Solved) {
        obstacle.newValues = std::move(newValues);
        obstacle.planLength = outcome.plan.actions.size();
        return;
      }
    }
  }

  /// If the initial state is as wished already, then an action has undone the fact.
  bool isNew(const FactChange &wish, ArrayRef<FactChange> changes) const {
    return bool(model.init.find(wish.predicate, wish.args)) != wish.isAdded &&
           llvm::none_of(changes, [&](const FactChange &change) {
             return change.predicate == wish.predicate && change.args == wish.args;
           });
  }

  bool isRemedy(ArrayRef<FactChange> changes, uint64_t turns, Obstacle &obstacle) const {
    PlanningResult outcome = planWithin(changed(model, changes), 4 * turns);
    if (outcome.verdict != Verdict::Solved)
      return false;
    obstacle.remedy = changes;
    obstacle.planLength = outcome.plan.actions.size();
    return true;
  }

  const Model &model;
  SearchSettings settings;
  std::vector<Symbol> suspects; ///< What preconditions, updates and the goal read.
  Obstacles result;
};

} // namespace

Obstacles findObstacles(const Model &model, SearchSettings settings) {
  return ObstacleFinder(model, settings).run();
}

} // namespace hddl
