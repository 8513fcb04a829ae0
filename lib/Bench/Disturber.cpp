// The choices depend on the order of declarations only, so a seed means the same everywhere.
#include "Bench/Disturber.h"

#include "Execution/Assessment.h"
#include "Execution/CausalLinks.h"

#include <set>

namespace hddl {
namespace {

/// Tells the world which predicates the deviations may change.
Execution withAllEffects(Execution execution, ArrayRef<Task> deviations) {
  for (const Task &deviation : deviations)
    execution.disturbances.push_back({deviation, 0, deviation.effects});
  return execution;
}

/// The pairs of a predicate and a value that can make some condition false.
std::set<std::pair<PredicateId, bool>> findHarmfulValues(const Model &model) {
  std::set<std::pair<PredicateId, bool>> harmful;
  auto note = [&](Formula condition, bool negated = false) {
    condition.forEachAtom(
        [&](Formula &atom, bool value) { harmful.emplace(atom.predicate, value); }, negated);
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

  std::optional<Execution> run(bool mustBreak, Random &random) {
    std::vector<StateId> states = {history.current()};
    world.restore(states.front());
    for (const PlanAction &action : llvm::drop_begin(plan.actions, earlier.executed)) {
      if (!interpreter.canRun(plan.tasks.head(action.task), plan.tasks.args(action.task),
                              interpreter.now()))
        break;
      interpreter.run(plan.tasks.head(action.task), plan.tasks.args(action.task));
      states.push_back(world.save());
    }
    breaks = mustBreak;
    if (mustBreak)
      harmfulValues = findHarmfulValues(interpreter.model);
    if (mustBreak && plan.isSequential(interpreter.model))
      links.emplace(interpreter, plan, firstUnexecuted(plan, earlier.executed), states.front());

    auto offsets = llvm::to_vector(llvm::seq<uint32_t>(0, states.size()));
    auto kinds = llvm::to_vector(llvm::make_pointer_range(deviations));
    random.shuffle(offsets);
    for (uint32_t offset : offsets) {
      random.shuffle(kinds);
      uint32_t position = earlier.executed + offset;
      for (const Task *deviation : kinds)
        if (std::optional<StateId> after = strike(*deviation, position, states[offset], random))
          return continued(deviation->name, position, states[offset], *after);
    }
    return std::nullopt;
  }

private:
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
    if (llvm::none_of(execution.disturbances.back().effects.front().literals,
                      [&](const Literal &change) {
                        return harmfulValues.contains({change.predicate, change.positive});
                      }))
      return false;
    History disturbed(interpreter, plan, execution);
    ForwardSimulation simulation(interpreter, plan);
    return assess(interpreter, plan, execution, disturbed, simulation).problemClass > 2;
  }

  Disturbance netChange(StringRef name, uint32_t position, StateId before, StateId after) {
    return {{name.str()}, position, {world.netChange(before, after)}};
  }

  /// An observed state can only be the last event, so it becomes the disturbance that it amounts
  /// to.
  Execution continued(StringRef name, uint32_t position, StateId before, StateId after) {
    Execution result = earlier;
    if (std::exchange(result.observed, std::nullopt))
      result.disturbances.push_back(
          netChange("observed", earlier.executed, history.expected(), history.current()));
    result.executed = position;
    result.disturbances.push_back(netChange(name, position, before, after));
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
  return Disturber(model, plan, deviations, earlier).run(mustBreak, random);
}

} // namespace hddl
