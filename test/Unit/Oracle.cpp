// Grounds everything, and iterates a table of all tasks in all situations to a fixed point.
#include "Oracle.h"

namespace hddl::test {

static std::set<std::vector<uint32_t>> stateOf(const FactTable &facts) {
  std::set<std::vector<uint32_t>> state;
  for (FactId fact : facts.ids())
    state.insert(atomOf(facts, fact));
  return state;
}

template <typename Map> static void merge(Map &into, const Map &from, double extra = 0) {
  for (const auto &[situation, cost] : from) {
    auto [entry, isNew] = into.try_emplace(situation, cost + extra);
    entry->second = std::min(entry->second, cost + extra);
  }
}

Oracle::Oracle(const Model &model, const Plan *plan, const Execution *execution)
    : model(model), plan(plan), execution(execution),
      executed(execution ? execution->executed : 0) {}

bool Oracle::isWithin(TypeId type, TypeId wider) const {
  return type == wider || wider == ObjectType ||
         llvm::any_of(model.types[wider].alternatives,
                      [&](TypeId each) { return isWithin(type, each); }) ||
         llvm::any_of(model.types[type].parents,
                      [&](TypeId each) { return isWithin(each, wider); });
}

bool Oracle::hasType(uint32_t object, TypeId type) const {
  return llvm::any_of(model.objects[ObjectId(object)].types,
                      [&](TypeId own) { return isWithin(own, type); });
}

std::vector<Oracle::Binding> Oracle::bindings(const Schema &scope, ArrayRef<Term> variables,
                                              const Binding &base) const {
  if (variables.empty())
    return {base};
  std::vector<Binding> result;
  for (Binding binding : bindings(scope, variables.drop_back(), base))
    for (uint32_t object = 0; object < model.objects.size(); ++object)
      if (hasType(object, scope.variables[variables.back().variable()].type)) {
        binding[variables.back().variable().index] = object;
        result.push_back(binding);
      }
  return result;
}

std::vector<Oracle::Binding> Oracle::bindingsIn(const State &state, const Schema &scope,
                                                ArrayRef<Term> variables,
                                                const Binding &base) const {
  std::vector<Binding> result = bindings(scope, variables, base);
  llvm::erase_if(result, [&](const Binding &binding) {
    return llvm::any_of(variables, [&](Term each) {
      return state.contains(absence(binding.at(each.variable().index)));
    });
  });
  return result;
}

Oracle::State Oracle::initialState() const {
  State state = stateOf(model.init);
  setValues(state, model.values);
  for (const Event &event : execution ? execution->events : std::vector<Event>())
    for (ObjectId object :
         event.is<NewObjects>() ? ArrayRef(event.as<NewObjects>()->objects) : ArrayRef<ObjectId>())
      state.insert(absence(object.index));
  return state;
}

bool Oracle::goalHolds(const State &state) const {
  if (execution)
    for (const Event &event : llvm::reverse(execution->events))
      if (const auto *goal = event.as<NewGoal>())
        return holds(event, goal->condition, {}, state);
  return holds(model.goal, model.goal.condition, {}, state);
}

bool Oracle::isForbidden(const Atom &action, const State &state) const {
  std::vector<const Event *> allowed;
  auto isLifted = [&](const Event &ban) {
    return llvm::any_of(allowed, [&](const Event *each) {
      const TaskCall &lifted = each->as<LiftedBan>()->pattern, &pattern = ban.as<Ban>()->pattern;
      return lifted.task == pattern.task && lifted.args == pattern.args;
    });
  };
  if (!execution)
    return false;
  for (const Event &event : llvm::reverse(execution->events)) {
    if (event.is<LiftedBan>())
      allowed.push_back(&event);
    const auto *ban = event.as<Ban>();
    if (!ban || isLifted(event))
      continue;
    for (const Binding &binding : bindings(event, event.parameterTerms(), {}))
      if (ground(ban->pattern.task.index, ban->pattern.args, binding) == action &&
          holds(event, ban->condition, binding, state))
        return true;
  }
  return false;
}

bool Oracle::holds(const Schema &scope, const Formula &formula, const Binding &binding,
                   const State &state) const {
  auto partHolds = [&](const Formula &part) { return holds(scope, part, binding, state); };
  return formula.match(
      [&](const Junction &junction) {
        return junction.op == Junction::Op::And ? llvm::all_of(junction.parts, partHolds)
               : junction.op == Junction::Op::Or
                   ? llvm::any_of(junction.parts, partHolds)
                   : !partHolds(junction.parts[0]) || partHolds(junction.parts[1]);
      },
      [&](const Negation &negation) { return !partHolds(*negation.part); },
      [&](const Quantifier &quantifier) {
        auto bodyHolds = [&](const Binding &inner) {
          return holds(scope, *quantifier.body, inner, state);
        };
        auto all = bindingsIn(state, scope, quantifier.variables, binding);
        return quantifier.isUniversal ? llvm::all_of(all, bodyHolds) : llvm::any_of(all, bodyHolds);
      },
      [&](const hddl::Atom &atom) {
        return state.contains(ground(atom.predicate.index, atom.args, binding));
      },
      [&](const Equality &each) {
        return ground(0, each.args[0], binding) == ground(0, each.args[1], binding);
      },
      [&](const SortTest &test) { return hasType(ground(0, test.term, binding)[1], test.type); },
      [&](const Comparison &comparison) { return compare(comparison, binding, state); });
}

std::optional<double> Oracle::apply(const Schema &scope, ArrayRef<Effect> effects,
                                    const Binding &binding, State &state) const {
  State adds, after = state;
  Firings firings;
  double cost = 0;
  for (const Effect &effect : effects)
    for (const Binding &inner : bindingsIn(state, scope, effect.forall, binding)) {
      if (!holds(scope, effect.when, inner, state))
        continue;
      for (const Literal &literal : effect.literals()) {
        Atom fact = ground(literal.predicate.index, literal.args, inner);
        after.erase(fact);
        if (literal.positive)
          adds.insert(fact);
      }
      for (const Cost &each : effect.all<Cost>())
        cost += each.amount;
      for (const Update &each : effect.all<Update>())
        firings.emplace_back(&each, inner);
    }
  if (!update(firings, state, after))
    return std::nullopt;
  after.merge(adds);
  state = after;
  return model.hasCosts ? cost : 1;
}

std::optional<double> Oracle::step(const Atom &action, State &state) const {
  const Task &schema = model.tasks[TaskId(action[0])];
  Binding binding;
  for (uint32_t i = 0; i < schema.arity; ++i)
    binding[i] = action[i + 1];
  if (!holds(schema, schema.precondition, binding, state))
    return std::nullopt;
  return apply(schema, schema.effects, binding, state);
}

void Oracle::disturb(uint32_t position, State &state, bool isSurprised) const {
  if (!execution)
    return;
  for (const Event &event : execution->events) {
    if (event.after != position)
      continue;
    for (ObjectId object :
         event.is<NewObjects>() ? ArrayRef(event.as<NewObjects>()->objects) : ArrayRef<ObjectId>())
      state.erase(absence(object.index));
    if (const auto *unplanned = event.as<UnplannedAction>(); isSurprised && unplanned) {
      Binding binding;
      for (auto [index, arg] : llvm::enumerate(unplanned->action.args))
        binding[index] = arg.object().index;
      apply(model.tasks[unplanned->action.task], model.tasks[unplanned->action.task].effects,
            binding, state);
    } else if (isSurprised) {
      apply(event, event.effects(), {}, state);
    }
  }
  if (isSurprised && execution->observed && position == executed)
    observe(*execution->observed, state);
}

std::vector<Oracle::State> Oracle::trace(const Plan &other, bool isDisturbed) const {
  std::vector<State> states;
  for (State state = initialState(); true;) {
    uint32_t position = states.size();
    disturb(position, state, isDisturbed);
    states.push_back(state);
    if (position == other.actions.size() ||
        (isDisturbed && position >= executed &&
         isForbidden(atomOf(other.tasks, other.actions[position].task), state)) ||
        !step(atomOf(other.tasks, other.actions[position].task), state))
      return states;
  }
}

bool Oracle::nodeApplies(const Plan &other, uint32_t node, const State &state) const {
  const Method &method = model.method(other.nodes[node].method);
  return llvm::any_of(bindings(method, method.parameterTerms(), {}), [&](const Binding &binding) {
    auto fits = [&](const TaskCall &call, uint32_t at) {
      return ground(call.task.index, call.args, binding) ==
             atomOf(other.tasks, other.nodes[at].task);
    };
    return (node == 0 || fits(method.head, node)) &&
           llvm::equal(method.subtasks, other.children(node), fits) &&
           holds(method, method.precondition, binding, state) &&
           holds(method, method.constraints, binding, state);
  });
}

bool Oracle::applies(const Plan &other, uint32_t methodsFrom) {
  std::vector<State> states = trace(other, true);
  if (states.size() <= other.actions.size() || !goalHolds(states.back()))
    return false;
  for (auto [index, node] : llvm::enumerate(other.nodes))
    if (!node.isAction() && node.start >= methodsFrom &&
        !nodeApplies(other, index, states[node.start]))
      return false;
  return true;
}

unsigned Oracle::problemClass() {
  if (!applies(*plan, None))
    return 4;
  if (!applies(*plan, executed))
    return 3;
  return isAsPredicted() ? 1 : 2;
}

bool Oracle::isAsPredicted() const {
  std::vector<State> predicted = trace(*plan, false);
  auto withoutCost = [&](State state) {
    setValue(state, {model.costFunction.index}, {});
    return state;
  };
  return predicted.size() > executed &&
         withoutCost(predicted[executed]) == withoutCost(trace(*plan, true)[executed]);
}

Oracle::Outcomes Oracle::runAction(const Atom &action, Situation at) const {
  if (at.position < executed && action != atomOf(plan->tasks, plan->actions[at.position].task))
    return {};
  if (at.position >= executed && isForbidden(action, at.state))
    return {};
  std::optional<double> cost = step(action, at.state);
  if (!cost)
    return {};
  if (at.position < executed) {
    disturb(++at.position, at.state);
    return {{at, 0}};
  }
  bool isReused = !at.unused.extract(action).empty();
  return {{at, measure == Measure::Cost                    ? *cost
               : measure == Measure::Distance && !isReused ? 1
                                                           : 0}};
}

Oracle::Outcomes Oracle::run(const Atom &task, const Outcomes &from) {
  const Task &schema = model.tasks[TaskId(task[0])];
  for (uint32_t i = 0; i < schema.arity; ++i)
    if (!hasType(task[i + 1], schema.parameters()[i].type))
      return {};
  Outcomes result;
  for (const auto &[at, cost] : from)
    merge(result, schema.isAction ? runAction(task, at) : table[{task, at}], cost);
  return result;
}

Oracle::Outcomes Oracle::runMethod(const Method &method, const Atom &task, const Situation &at) {
  Outcomes result;
  for (const Binding &binding : bindings(method, method.parameterTerms(), {})) {
    if ((!task.empty() && ground(method.head.task.index, method.head.args, binding) != task) ||
        !holds(method, method.precondition, binding, at.state) ||
        !holds(method, method.constraints, binding, at.state))
      continue;
    Outcomes reached = {{at, 0}};
    for (const TaskCall &subtask : method.subtasks)
      reached = run(ground(subtask.task.index, subtask.args, binding), reached);
    merge(result, reached);
  }
  return result;
}

Oracle::Outcomes Oracle::runNodes(uint32_t from, uint32_t to, Outcomes at, bool mayKeep) {
  for (uint32_t node = from; node < to; node = plan->nodes[node].end) {
    Outcomes next = run(atomOf(plan->tasks, plan->nodes[node].task), at);
    if (mayKeep && !plan->nodes[node].isAction())
      merge(next, runNodes(node + 1, plan->nodes[node].end, at, true));
    at = next;
  }
  return at;
}

std::optional<double> Oracle::best(function_ref<Outcomes()> solve) {
  table.clear();
  Outcomes ends;
  for (bool changed = true; changed;) {
    size_t size = table.size();
    ends = solve();
    changed = false;
    for (auto &[key, known] : table) {
      Outcomes updated = known;
      for (const Method &method : model.methods)
        if (method.head.task.index == key.first[0])
          merge(updated, runMethod(method, key.first, key.second));
      changed |= updated != known;
      known = updated;
    }
    changed |= table.size() != size;
  }

  std::optional<double> result;
  for (const auto &[end, cost] : ends)
    if (std::optional<double> total = totalAt(end, cost))
      result = std::min(result.value_or(*total), *total);
  return result;
}

std::optional<double> Oracle::totalAt(const Situation &end, double cost) const {
  // Of equal actions, the committed ones count as the first to be reused.
  std::multiset<Atom> droppable = situationAt(executed).unused;
  for (uint32_t position : commitments)
    droppable.extract(atomOf(plan->tasks, plan->actions[position].task));
  if (end.position == executed && goalHolds(end.state) &&
      std::includes(droppable.begin(), droppable.end(), end.unused.begin(), end.unused.end()))
    return hasMetric() ? metricAt(end.state, executed + cost)
                       : cost + static_cast<double>(end.unused.size());
  return std::nullopt;
}

Oracle::Situation Oracle::situationAt(uint32_t position) const {
  Situation at{position, plan ? trace(*plan, true).at(position) : initialState(), {}};
  if (measure == Measure::Distance)
    for (const PlanAction &action : llvm::drop_begin(plan->actions, executed))
      at.unused.insert(atomOf(plan->tasks, action.task));
  return at;
}

std::optional<double> Oracle::bestPlan() {
  return best([&] { return runMethod(model.network, {}, situationAt(0)); });
}

std::optional<double> Oracle::bestRepair(StringRef kind) {
  if (kind == "2")
    return bestPlan();
  Situation now = situationAt(executed);
  return best([&] {
    bool hasRootBegun = plan->nodes[0].start < executed, mayKeep = kind == "4";
    Outcomes ends;
    if (kind == "replan" || !hasRootBegun)
      ends = runMethod(model.network, {}, now);
    if (kind == "replan" || (!hasRootBegun && !mayKeep))
      return ends;
    uint32_t node = 1, size = plan->nodes.size();
    for (; node < size && plan->nodes[node].start < executed; ++node) {
      const PlanNode &begun = plan->nodes[node];
      if (!begun.isAction() && plan->positionBefore(begun.end) >= executed)
        merge(ends,
              runNodes(begun.end, size, run(atomOf(plan->tasks, begun.task), {{now, 0}}), mayKeep));
    }
    merge(ends, runNodes(node, size, {{now, 0}}, mayKeep));
    return ends;
  });
}

} // namespace hddl::test
