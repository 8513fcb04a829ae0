// Descends into a false condition, then replays the plan watching the fact that it ends at.
#include "Explain/Failure.h"

#include "Execution/History.h"
#include "Explain/EventText.h"
#include "Explain/Shortfall.h"
#include "IR/Printer.h"

namespace hddl {
namespace {

class UnmetFinder {
public:
  UnmetFinder(World &world, Truth truth, const Schema &scope, Objects binding)
      : world(world), truth(truth), scope(scope), binding(std::move(binding)) {}

  Unmet inAll(ArrayRef<const Formula *> formulas) {
    Formula open;
    std::optional<Unmet> found;
    for (const Formula *formula : formulas)
      formula->forEachConjunct([&](const Formula &part) {
        if (!isGround(part))
          open.conjoin(part);
        else if (!found && !holds(part, true))
          found = in(part, true);
      });
    if (found)
      return *found;
    if (open.isTrue() || holds(open, true))
      return {"one of its parameters has a type without objects", {}, true};
    return {"no objects satisfy " + text(open), {}, true};
  }

private:
  bool isGround(const Formula &formula) const {
    SmallVector<VariableId> free;
    formula.collectFreeVariables(free);
    return llvm::all_of(free, [&](VariableId each) { return bool(binding[each.index]); });
  }

  bool holds(const Formula &formula, bool positive) {
    Condition condition(scope);
    condition.require(formula, positive);
    return condition.holds(world, truth, binding.data());
  }

  std::string text(const Formula &formula) const {
    return spell(world.model, scope, formula, binding);
  }

  Unmet in(const Formula &formula, bool positive) {
    Unmet whole{
        (positive ? text(formula) : "(not " + text(formula) + ")") + " is false", {}, positive};
    return formula.match(
        [&](const Junction &junction) {
          if (junction.op == Junction::Op::Imply)
            return positive ? in(junction.parts.back(), true) : whole;
          for (const Formula &part : junction.parts)
            if (junction.needsAll(positive) && !holds(part, positive))
              return in(part, positive);
          return whole;
        },
        [&](const Negation &negation) { return in(*negation.part, !positive); },
        [&](const Quantifier &quantifier) {
          bool hasWitness = quantifier.needsAll(positive) && bindWitness(quantifier, positive);
          return hasWitness ? in(*quantifier.body, positive) : whole;
        },
        [&](const Atom &atom) {
          return Unmet{whole.text, world.intern(atom.predicate, atom.args, binding.data()),
                       positive};
        },
        [&](const Equality &) { return whole; }, [&](const SortTest &) { return whole; },
        [&](const Comparison &comparison) {
          if (truth.isRelaxed())
            return whole;
          FunctionTerm term = blameTerm(world, comparison, binding);
          return Unmet{explainComparison(world, scope, comparison, positive, binding),
                       {},
                       positive,
                       term,
                       shortfallOf(world, comparison, positive, binding, term)};
        });
  }

  bool bindWitness(const Quantifier &quantifier, bool positive) {
    Condition counterexample(scope);
    counterexample.require(*quantifier.body, !positive);
    for (Term variable : quantifier.variables)
      counterexample.addOutput(variable.variable());
    Objects trial = binding;
    return !counterexample.forEach(world, truth.underNegation(), trial.data(), [&] {
      for (Term variable : quantifier.variables)
        binding[variable.variable().index] = variable.valueIn(trial.data());
      return false;
    });
  }

  World &world;
  Truth truth;
  const Schema &scope;
  Objects binding;
};

/// If a ban is all that stops the action, says so. Else leaves the bans switched off.
bool explainBan(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                const PlanAction &action, Failure &failure) {
  World &world = interpreter.world;
  ArrayRef<ObjectId> args = plan.tasks.args(action.task);
  switchBans(world, execution, false);
  if (!execution.banSwitch || !interpreter.canRun(plan.tasks, action.task))
    return false;
  for (Bans bans = execution.bans(); const Event *event : bans.all()) {
    const Ban &ban = *event->as<Ban>();
    Objects binding = bindingFor(*event);
    Condition applies(*event);
    applies.require(ban.condition);
    if (ban.pattern.task == plan.tasks.head(action.task) &&
        world.types.unify(*event, ban.pattern.args, args, binding.data()) &&
        applies.holds(world, interpreter.now(), binding.data())) {
      failure.unmet.text = tellEvent(world.model, execution, *event);
      if (!execution.omissions)
        failure.unmet.text.insert(0, "after " + counted(event->after, "action") + ", ");
      return true;
    }
  }
  return false;
}

/// A term that is only added to or scaled needs some value to start from.
Unmet unmetUpdate(const World &world, const Writes &writes) {
  Unmet unmet{explainFault(world, writes), {}};
  const auto &[terms, numbers] = world.values()->current();
  if (writes.fault->op != Update::Op::Assign && !numbers[writes.faultySlot].isDefined()) {
    ArrayRef<ObjectId> args = terms.args(writes.faultySlot);
    unmet.term = {terms.head(writes.faultySlot), termsOf(args)};
    unmet.lacking = Number(0);
  }
  return unmet;
}

/// Finds what last changed the unmet fact or value before `position`.
void traceCause(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                uint32_t position, Failure &failure) {
  const Unmet &unmet = failure.unmet;
  if (unmet.term.function)
    failure.cause = traceValue(interpreter, plan, execution, position, unmet.term, failure.event);
  if (!unmet.fact)
    return;
  World &world = interpreter.world;
  auto isMet = [&] { return world.state().contains(unmet.fact) == unmet.wanted; };
  world.restore(world.initialState());
  bool wasMet = isMet(), wasEverMet = wasMet;
  uint32_t culprit = None;
  std::string provider = execution.omissions ? "the past" : "the initial state";
  watchSteps(interpreter, plan, execution, position, [&](uint32_t action, uint32_t event) {
    if (isMet() && !wasMet) {
      failure.provider = event == None ? action : None;
      provider = event == None ? describeAction(world.model, plan, action)
                               : nameEvent(world.model, execution, event);
    } else if (!isMet() && wasMet) {
      culprit = action;
      failure.event = event;
    }
    wasEverMet |= wasMet = isMet();
  });

  std::string atom = unmet.wanted ? "it" : spell(world.model, world.facts(), unmet.fact);
  if (!wasEverMet && execution.omissions) {
    failure.cause = "it is so already, and no step until then changes that";
    return;
  }
  if (!wasEverMet) {
    failure.cause = unmet.wanted
                        ? "it is not in the initial state, and no earlier step adds it"
                        : atom + " is in the initial state, and no earlier step deletes it";
    return;
  }
  failure.cause = (failure.event == None ? describeAction(world.model, plan, culprit)
                                         : nameEvent(world.model, execution, failure.event)) +
                  (unmet.wanted ? " deleted it, after " + provider + " had provided it"
                                : " added " + atom + ", after " + provider + " had left it false");
}

} // namespace

Unmet findUnmet(World &world, Truth truth, const Schema &scope, ArrayRef<const Formula *> formulas,
                Objects binding) {
  return UnmetFinder(world, truth, scope, std::move(binding)).inAll(formulas);
}

Fault Failure::asFault() const {
  return {range, step + ": " + unmet.text + (cause.empty() ? "" : "; " + cause)};
}

static Failure explainAction(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                             uint32_t position) {
  const Model &model = interpreter.model;
  watchSteps(interpreter, plan, execution, position, [](uint32_t, uint32_t) {});
  Failure failure;
  if (position == plan.actions.size()) {
    failure.range = model.goal.range;
    failure.step = "the goal is not reached";
    failure.unmet = findUnmet(interpreter.world, interpreter.now(), model.goal,
                              &model.goal.condition, bindingFor(model.goal));
  } else {
    const PlanAction &action = plan.actions[position];
    const Task &schema = model.tasks[plan.tasks.head(action.task)];
    failure.range = wordAt(action.loc);
    failure.step = describeAction(model, plan, position) + " cannot run";
    if (position >= execution.executed && explainBan(interpreter, plan, execution, action, failure))
      return failure;
    if (TaskId id = plan.tasks.head(action.task);
        interpreter.preconditionHolds(id, plan.tasks.args(action.task), interpreter.now()))
      if (Writes writes = interpreter.writesOf(id, plan.tasks.args(action.task), interpreter.now());
          writes.fault) {
        failure.unmet = unmetUpdate(interpreter.world, writes);
        return failure;
      }
    failure.unmet = findUnmet(interpreter.world, interpreter.now(), schema, &schema.precondition,
                              bindingFor(schema, plan.tasks.args(action.task)));
  }
  traceCause(interpreter, plan, execution, position, failure);
  return failure;
}

static Failure explainMethod(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                             NodeIndex node, uint32_t position) {
  const Model &model = interpreter.model;
  const Method &method = model.method(plan.nodes[node].method);
  watchSteps(interpreter, plan, execution, position, [](uint32_t, uint32_t) {});
  Failure failure;
  failure.range = wordAt(plan.nodes[node].loc);
  failure.step = describeDecomposition(model, plan, node) + " does not apply";
  Objects binding = bindMethod(model, interpreter.world.types, plan, node);
  // Under a partial order the children need not be listed as the subtasks are.
  if (interpreter.methodHolds(plan.nodes[node].method, binding.data())) {
    failure.unmet.text = "its condition is false for each order in which its subtasks fit";
    return failure;
  }
  failure.unmet = findUnmet(interpreter.world, interpreter.now(), method,
                            {&method.precondition, &method.constraints}, std::move(binding));
  traceCause(interpreter, plan, execution, position, failure);
  return failure;
}

Failure explainStep(const Situation &situation, Step step) {
  return step.method == None ? explainAction(situation.interpreter(), situation.plan,
                                             situation.execution, step.position)
                             : explainMethod(situation.interpreter(), situation.plan,
                                             situation.execution, step.method, step.position);
}

} // namespace hddl
