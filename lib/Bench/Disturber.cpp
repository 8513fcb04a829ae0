// The choices depend on the order of declarations only, so a seed means the same everywhere.
#include "Bench/Disturber.h"

#include "Execution/Assessment.h"
#include "Execution/CausalLinks.h"
#include "Execution/Situation.h"

#include <set>

namespace hddl {
namespace {

/// Tells the world which predicates the deviations may change.
Execution withAllEffects(Execution execution, ArrayRef<Task> deviations) {
  for (const Task &deviation : deviations)
    execution.events.push_back({0, Disturbance{deviation.effects}});
  return execution;
}

/// The pairs of a predicate and a value that can make some condition false.
std::set<std::pair<PredicateId, bool>> findHarmfulValues(const Model &model) {
  std::set<std::pair<PredicateId, bool>> harmful;
  auto note = [&](Formula condition, bool negated = false) {
    condition.forEachLeaf(
        [&](Formula &leaf, bool value) {
          if (const auto *atom = leaf.as<Atom>())
            harmful.emplace(atom->predicate, value);
        },
        negated);
  };
  for (const Task &task : model.tasks) {
    note(task.precondition);
    for (const Effect &effect : task.effects)
      for (bool negated : {false, true})
        note(effect.when, negated);
  }
  for (const Method &method : model.methods)
    note(method.precondition);
  note(model.goal.condition);
  return harmful;
}

class Disturber {
public:
  Disturber(const Model &model, const Plan &plan, ArrayRef<Task> deviations,
            const Execution &earlier)
      : plan(plan), deviations(deviations), earlier(earlier), types(model),
        everything(withAllEffects(earlier, deviations)), interpreter(model, types, &everything),
        world(interpreter.world), history(interpreter, plan, earlier) {}

  std::optional<Execution> disturb(bool mustBreak, Random &random) {
    auto kinds = llvm::to_vector(llvm::make_pointer_range(deviations));
    for (auto [position, before] : prepare(mustBreak, random)) {
      random.shuffle(kinds);
      for (const Task *deviation : kinds)
        if (std::optional<StateId> after = strike(*deviation, position, before, random))
          return continued(deviation->name, position, before, *after);
    }
    return std::nullopt;
  }

  std::optional<Execution> fail(bool mustBreak, Random &random) {
    for (auto [position, before] : prepare(mustBreak, random)) {
      std::optional<StateId> after =
          position < plan.actions.size() ? spoil(position, before, random) : std::nullopt;
      if (!after)
        continue;
      Execution execution = continued({}, position, before, *after);
      Event &failure = execution.events.back();
      failure = {position, FailedAction{plan.callOf(plan.actions[position].task),
                                        failure.effects().take_front(*after == before ? 0 : 1)}};
      return execution;
    }
    return std::nullopt;
  }

private:
  /// The positions that the plan can still reach, each with its state, in a random order.
  SmallVector<std::pair<uint32_t, StateId>> prepare(bool mustBreak, Random &random) {
    std::vector<StateId> states = {history.current()};
    world.restore(states.front());
    for (const PlanAction &action : llvm::drop_begin(plan.actions, earlier.executed)) {
      if (!interpreter.canRun(plan.tasks, action.task))
        break;
      interpreter.run(plan.tasks, action.task);
      states.push_back(world.save());
    }
    breaks = mustBreak;
    if (mustBreak)
      harmfulValues = findHarmfulValues(interpreter.model);
    if (mustBreak && plan.isSequential(interpreter.model) && !world.values())
      links.emplace(interpreter, plan, firstUnexecuted(plan, earlier.executed), states.front());

    SmallVector<std::pair<uint32_t, StateId>> moments;
    for (auto [offset, state] : llvm::enumerate(states))
      moments.emplace_back(earlier.executed + offset, state);
    random.shuffle(moments);
    return moments;
  }

  /// The state after the action at `position` has failed. If the plan is to break and a random part
  /// of the action's deletes does not do that, all of them are tried.
  std::optional<StateId> spoil(uint32_t position, StateId before, Random &random) {
    GroundTaskId task = plan.actions[position].task;
    for (bool losesAll : {false, true}) {
      world.restore(before);
      Writes writes =
          interpreter.writesOf(plan.tasks.head(task), plan.tasks.args(task), interpreter.now());
      for (FactId fact : writes.deletes)
        if (!llvm::is_contained(writes.adds, fact) && (losesAll || random.below(2) == 0))
          world.set(fact, false);
      for (const Writes::Value &value : writes.values)
        if (value.number.get() < world.values()->current().numbers[value.slot] &&
            (losesAll || random.below(2) == 0))
          world.values()->set(value.slot, value.number.get());
      StateId after = world.save();
      if (!breaks || failsAfter(position, before, after))
        return after;
    }
    return std::nullopt;
  }

  std::optional<StateId> strike(const Task &deviation, uint32_t position, StateId before,
                                Random &random) {
    world.restore(before);
    Condition applies(deviation);
    applies.require(deviation.precondition);
    for (Term parameter : deviation.parameterTerms())
      applies.addOutput(parameter.variable());
    std::vector<Objects> instances =
        applies.distinctSolutions(world, interpreter.now(), bindingFor(deviation).data());
    random.shuffle(instances);
    Effects effects(deviation, deviation.effects);
    for (const Objects &args : instances) {
      world.restore(before);
      Writes writes;
      effects.collect(world, interpreter.now(), bindingFor(deviation, args).data(), writes);
      if (writes.fault)
        continue;
      interpreter.apply(writes);
      StateId after = world.save();
      if (after != before && (!breaks || failsAfter(position, before, after)))
        return after;
    }
    return std::nullopt;
  }

  bool failsAfter(uint32_t position, StateId before, StateId after) {
    if (links)
      return links->firstFailure(firstUnexecuted(plan, position), after, None) != None;
    Execution execution = continued({}, position, before, after);
    if (const Effect &effect = execution.events.back().effects().front();
        !effect.has<Update>() && llvm::none_of(effect.literals(), [&](const Literal &change) {
          return harmfulValues.contains({change.predicate, change.positive});
        }))
      return false;
    return Situation(interpreter.model, plan, execution).assessment().problemClass > 2;
  }

  Event netChange(StringRef name, uint32_t position, StateId before, StateId after) {
    Event event = Event::disturbance(position, world.netChange(before, after));
    event.name = name;
    return event;
  }

  /// An observed state can only be the last event, so it becomes the disturbance that it amounts
  /// to.
  Execution continued(StringRef name, uint32_t position, StateId before, StateId after) {
    Execution result = earlier;
    if (std::exchange(result.observed, std::nullopt))
      result.events.push_back(
          netChange("observed", earlier.executed, history.expected(), history.current()));
    result.executed = position;
    result.events.push_back(netChange(name, position, before, after));
    return result;
  }

  const Plan &plan;
  ArrayRef<Task> deviations;
  const Execution &earlier;
  TypeIndex types;
  Execution everything;
  Interpreter interpreter;
  World &world;
  History history;
  bool breaks = false;
  std::set<std::pair<PredicateId, bool>> harmfulValues;
  std::optional<CausalLinks> links; ///< Of a sequential plan that is to break.
};

} // namespace

std::optional<Execution> disturbAtRandom(const Model &model, const Plan &plan,
                                         ArrayRef<Task> deviations, const Execution &earlier,
                                         bool mustBreak, Random &random) {
  return Disturber(model, plan, deviations, earlier).disturb(mustBreak, random);
}

std::optional<Execution> failAtRandom(const Model &model, const Plan &plan,
                                      const Execution &earlier, bool mustBreak, Random &random) {
  return Disturber(model, plan, {}, earlier).fail(mustBreak, random);
}

} // namespace hddl
