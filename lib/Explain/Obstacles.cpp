// Ignores one predicate or function at a time, and else as few as it can.
#include "Explain/Obstacles.h"

#include "Analysis/Fluents.h"
#include "Explain/Failure.h"
#include "Execution/History.h"
#include "Tree/Readings.h"
#include "IR/Printer.h"
#include "Search/Portfolio/Planner.h"

namespace hddl {

namespace {

/// In turns of about a millisecond: for each search at first, and for all that those leave open.
constexpr uint64_t ShortBudget = 40, LongBudget = 3000;
constexpr size_t MaxChanges = 8;

void forEachPrecondition(Model &model, function_ref<void(Formula &)> visit) {
  for (Task &task : model.tasks)
    visit(task.precondition);
  for (Method &method : model.methods)
    visit(method.precondition);
  visit(model.goal.condition);
}

/// Makes each literal and comparison over one of `suspects` true, and drops their updates.
Model ignoring(Model model, ArrayRef<Suspect> suspects) {
  PredicateSet ignored(model);
  for (auto [predicate, function] : suspects)
    predicate ? ignored.insert(predicate) : ignored.insert(function);
  auto relax = [&](Formula &leaf, bool positive) {
    if (ignored.occursIn(leaf))
      leaf = Formula::constant(positive);
  };
  forEachPrecondition(model, [&](Formula &formula) {
    formula.forEachAtom(relax);
    formula.forEachComparison(relax);
  });
  for (Task &task : model.tasks)
    for (Effect &effect : task.effects)
      llvm::erase_if(effect.updates, [&](const Update &each) {
        return ignored.occursIn(each.target) || ignored.occursIn(each.amount);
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
  TypeIndex types(model);
  Interpreter interpreter(model, types);
  Trace trace(interpreter, plan, {});
  auto always = [](NodeIndex) { return true; };
  Conditions conditions{interpreter, trace.states, always};
  std::optional<Misplacement> misplaced = findMisplacement(model, types, plan, &conditions);
  Violation violation;
  if (misplaced && misplaced->latest <= trace.failing) {
    violation = {misplaced->node,
                 explainMethod(interpreter, plan, {}, misplaced->node, misplaced->latest)};
    interpreter.world.restore(trace.states[misplaced->latest]);
    if (!violation.failure.unmet.fact)
      violation.failure.unmet = findUnmetLiteral(interpreter, relaxed, plan, misplaced->node);
  } else if (trace.failing != None) {
    violation = {plan.leafAt(trace.failing), explainAction(interpreter, plan, {}, trace.failing)};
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
    auto suspect = [&](const Formula &formula) {
      formula.walk([&](const Formula &part) {
        if (Suspect each{part.predicate, part.function};
            each != Suspect() && !llvm::is_contained(suspects, each))
          suspects.push_back(each);
      });
    };
    forEachPrecondition(copy, suspect);
    for (const Task &task : model.tasks)
      for (const Effect &effect : task.effects)
        for (const Update &update : effect.updates)
          suspect(update.target);
  }

  Obstacles run() {
    std::vector<Suspect> open = suspects;
    auto decideOpen = [&](uint64_t turns) {
      llvm::erase_if(open, [&](Suspect each) { return tryIgnoring(each, turns); });
    };
    decideOpen(ShortBudget);
    if (!open.empty() && !hasRemedy())
      decideOpen(std::max(ShortBudget, LongBudget / open.size()));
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
    Portfolio portfolio(task, settings, lineupFor(task));
    while (portfolio.work() < turns * settings.slice)
      if (std::optional<PlanningResult> outcome = portfolio.advance())
        return std::move(*outcome);
    return {};
  }

  /// Returns whether the search has decided.
  bool tryIgnoring(ArrayRef<Suspect> ignored, uint64_t turns) {
    Model relaxed = ignoring(model, ignored);
    PlanningResult outcome = planWithin(relaxed, turns);
    if (outcome.verdict == Verdict::Solved)
      record(ignored, relaxed, outcome.plan, turns);
    return outcome.verdict != Verdict::Limit;
  }

  void ignoreSeveral() {
    std::vector<Suspect> ignored = suspects;
    PlanningResult outcome = planWithin(ignoring(model, ignored), LongBudget / 4);
    if (outcome.verdict == Verdict::Unsolvable)
      findHopelessTask();
    if (outcome.verdict != Verdict::Solved)
      return;
    // One that is enough by itself has had its turn.
    for (Suspect suspect : suspects) {
      std::vector<Suspect> fewer = ignored;
      llvm::erase(fewer, suspect);
      if (PlanningResult other = planWithin(ignoring(model, fewer), ShortBudget);
          fewer.size() > 1 && other.verdict == Verdict::Solved) {
        ignored = std::move(fewer);
        outcome = std::move(other);
      }
    }
    record(ignored, ignoring(model, ignored), outcome.plan, ShortBudget);
  }

  void findHopelessTask() {
    result.isStructural = true;
    Model alone = ignoring(model, suspects);
    alone.network.constraints = {};
    alone.goal.condition = {};
    for (const TaskCall &task : model.network.subtasks) {
      alone.network.subtasks = {task};
      alone.network.setOrderings({});
      if (planWithin(alone, ShortBudget).verdict == Verdict::Unsolvable) {
        result.hopelessTask = &task;
        return;
      }
    }
  }

  void record(ArrayRef<Suspect> ignored, const Model &relaxed, const Plan &plan, uint64_t turns) {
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
    PredicateSet fluents = fluentPredicates(model);
    obstacle.isStatic = violation->wish && !fluents.contains(violation->wish->predicate);

    const Formula &term = failure.unmet.term;
    obstacle.lacksValue =
        term.function &&
        !model.values.find(term.function, valuesIn(term.terms, nullptr)).isDefined();
    if (failure.unmet.lacking.isDefined())
      adjustValues(relaxed, plan, turns, obstacle);
    std::vector<FactChange> changes;
    while (violation && violation->wish && isNew(*violation->wish, changes) &&
           changes.size() < MaxChanges) {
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
    obstacle.isMirrored =
        ignored.size() == 1 && ignored[0].predicate &&
        model.predicates[ignored[0].predicate].arity == 2 &&
        planWithin(mirrored(model, ignored[0].predicate), 4 * turns).verdict == Verdict::Solved;
    result.all.push_back(std::move(obstacle));
  }

  /// Adds what is lacking to the initial values, one shortfall at a time, until there is a plan.
  void adjustValues(const Model &relaxed, const Plan &plan, uint64_t turns,
                    Obstacle &obstacle) const {
    // Each later step may be short again, so only the first few tries get a search of their own.
    constexpr size_t MaxSteps = 200;
    Model adjusted = model;
    Valuation newValues;
    std::optional<Violation> violation = findViolation(adjusted, relaxed, plan);
    for (size_t step = 0;
         step < MaxSteps && violation && violation->failure.unmet.lacking.isDefined(); ++step) {
      const Unmet &unmet = violation->failure.unmet;
      Objects args = valuesIn(unmet.term.terms, nullptr);
      Number old = adjusted.values.find(unmet.term.function, args);
      for (Valuation *values : {&adjusted.values, &newValues})
        values->set(unmet.term.function, args,
                    old.isDefined() ? old + unmet.lacking : unmet.lacking);
      violation = findViolation(adjusted, relaxed, plan);
      if (violation && step >= MaxChanges)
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
  std::vector<Suspect> suspects; ///< What preconditions, updates and the goal read.
  Obstacles result;
};

} // namespace

Obstacles findObstacles(const Model &model, SearchSettings settings) {
  return ObstacleFinder(model, settings).run();
}

} // namespace hddl
