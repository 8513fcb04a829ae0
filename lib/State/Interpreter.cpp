// Compiles each schema when it is first needed.
#include "State/Interpreter.h"

namespace hddl {

Effects::Effects(const Schema &scope, ArrayRef<Effect> effects) : effects(effects) {
  for (const Effect &effect : effects) {
    if (effect.isUnconditional())
      continue;
    Condition &condition = conditions.emplace_back(scope);
    condition.require(effect.when);
    for (Term variable : effect.forall)
      condition.addOutput(variable.variable());
  }
}

static void fireUpdate(const Update &update, World &world, const ObjectId *binding,
                       Writes &writes) {
  const Model &model = world.model;
  FunctionId function = update.target.function;
  Objects args = valuesIn(update.target.args, binding);
  FunctionValueId slot = world.values()->slotOf(function, args);
  Number amount = update.evaluateAmount(
      model.costFunction, [&](const FunctionTerm &term) { return world.valueOf(term, binding); });
  world.work += 8;
  auto own =
      llvm::find_if(writes.values, [&](const Writes::Value &each) { return each.slot == slot; });
  if (own == writes.values.end())
    own = writes.values.insert(own, {slot, NewValue(world.values()->current().numbers[slot])});
  if (!own->number.add(update.op, amount) && !writes.fault) {
    writes.fault = &update;
    writes.faultySlot = slot;
  }
  if (Number price = model.hasCosts ? model.prices.find(function, args) : Number();
      price.isDefined() && amount.isDefined() && update.isAdditive())
    writes.cost +=
        (update.op == Update::Op::Increase ? price : -price).toDouble() * amount.toDouble();
}

void fireEffect(const Effect &effect, World &world, const ObjectId *binding, bool isRelaxed,
                Writes &writes) {
  for (const Change &change : effect.changes)
    change.match(
        // A deleted fact is numbered even if it was never true, so that writes can be replayed in
        // another state.
        [&](const Literal &literal) {
          (literal.positive ? writes.adds : writes.deletes)
              .push_back(world.intern(literal.predicate, literal.args, binding));
          world.work += 2;
        },
        [&](const Cost &cost) {
          Number value = cost.term ? world.valueOf(*cost.term, binding) : Number();
          writes.cost += value.isDefined() ? value.toDouble() : cost.amount;
        },
        [&](const Update &update) {
          if (!isRelaxed)
            fireUpdate(update, world, binding, writes);
        });
}

void Effects::collect(World &world, Truth truth, ObjectId *binding, Writes &writes) {
  auto fire = [&](const Effect &effect) {
    fireEffect(effect, world, binding, truth.isRelaxed(), writes);
  };
  auto condition = conditions.begin();
  for (const Effect &effect : effects) {
    if (effect.isUnconditional()) {
      fire(effect);
      continue;
    }
    if (effect.forall.empty()) {
      if ((condition++)->holds(world, truth, binding))
        fire(effect);
      continue;
    }
    // Firing adds facts, which a running join must not see; and a cost counts once a binding.
    for (const Objects &values : (condition++)->distinctSolutions(world, truth, binding)) {
      for (auto [variable, value] : llvm::zip(effect.forall, values))
        binding[variable.variable().index] = value;
      fire(effect);
    }
    for (Term variable : effect.forall)
      binding[variable.variable().index] = {};
  }
}

Objects bindMethod(const Model &model, const TypeIndex &types, const Plan &plan, uint32_t node,
                   uint32_t *mismatch) {
  const Method &method = model.method(plan.nodes[node].method);
  Objects binding = bindingFor(method);
  auto match = [&](const TaskCall &call, uint32_t at) {
    GroundTaskId task = plan.nodes[at].task;
    bool fits = plan.tasks.head(task) == call.task &&
                types.unify(method, call.args, plan.tasks.args(task), binding.data());
    if (!fits && mismatch)
      *mismatch = at;
    return fits;
  };
  if (node != 0 && !match(method.head, node))
    return binding;
  uint32_t child = node + 1;
  for (const TaskCall &subtask : method.subtasks) {
    if (!match(subtask, child))
      break;
    child = plan.nodes[child].end;
  }
  return binding;
}

bool hasInstances(const Method &method, const TypeIndex &types) {
  return llvm::none_of(method.parameters(),
                       [&](const Variable &each) { return types.members(each.type).empty(); });
}

Interpreter::Interpreter(const Model &model, const TypeIndex &types, SymbolSet fluents,
                         std::optional<SymbolSet> counters)
    : model(model), world(model, types, std::move(fluents), std::move(counters)),
      actions(model.tasks.size()), methods(model.methods.size() + 1) {}

Interpreter::CompiledAction &Interpreter::compiled(TaskId id) {
  if (!actions[id]) {
    const Task &action = model.tasks[id];
    actions[id] = std::make_unique<CompiledAction>(
        CompiledAction{Condition(action), Effects(action, action.effects)});
    actions[id]->precondition.require(action.precondition);
    actions[id]->hasUpdates =
        llvm::any_of(action.effects, [](const Effect &effect) { return effect.has<Update>(); });
  }
  return *actions[id];
}

bool Interpreter::canRun(TaskId action, ArrayRef<ObjectId> args, Truth truth) {
  return preconditionHolds(action, args, truth) &&
         (!compiled(action).hasUpdates || !writesOf(action, args, truth).fault);
}

bool Interpreter::preconditionHolds(TaskId action, ArrayRef<ObjectId> args, Truth truth) {
  return compiled(action).precondition.holds(world, truth,
                                             bindingFor(model.tasks[action], args).data());
}

Writes Interpreter::writesOf(TaskId action, ArrayRef<ObjectId> args, Truth truth) {
  Writes writes;
  compiled(action).effects.collect(world, truth, bindingFor(model.tasks[action], args).data(),
                                   writes);
  return writes;
}

void Interpreter::apply(const Writes &writes) {
  for (FactId fact : writes.deletes)
    world.set(fact, false);
  for (FactId fact : writes.adds)
    world.set(fact, true);
  for (const Writes::Value &value : writes.values)
    world.values()->set(value.slot, value.number.get());
}

double Interpreter::run(TaskId action, ArrayRef<ObjectId> args) {
  Writes writes = writesOf(action, args, now());
  apply(writes);
  return model.hasCosts ? writes.cost : 1;
}

Writes Interpreter::writesOf(const Event &event) {
  if (const auto *unplanned = event.as<UnplannedAction>())
    return writesOf(unplanned->action.task, valuesIn(unplanned->action.args, nullptr), now());
  Writes writes;
  Effects(event, event.effectsToApply()).collect(world, now(), bindingFor(event).data(), writes);
  return writes;
}

bool Interpreter::methodHolds(MethodId id, ObjectId *binding, Truth truth) {
  // All versions of the initial network have one condition.
  std::unique_ptr<Condition> &condition =
      model.methods.contains(id) ? methods[id.index] : methods.back();
  if (!condition) {
    const Method &method = model.method(id);
    if (!hasInstances(method, world.types))
      return false;
    condition = std::make_unique<Condition>(method);
    condition->require(method.precondition);
    condition->require(method.constraints);
  }
  return condition->holds(world, truth, binding);
}

bool Interpreter::goalHolds(Truth truth) {
  if (!goal)
    goal.emplace(model.goal).require(model.goal.condition);
  return goal->holds(world, truth, bindingFor(model.goal).data());
}

bool Interpreter::stepHolds(const Plan &plan, uint32_t index) {
  if (index == plan.nodes.size())
    return goalHolds(now());
  const PlanNode &node = plan.nodes[index];
  if (node.isAction())
    return canRun(plan.tasks.head(node.task), plan.tasks.args(node.task), now());
  return methodHolds(node.method, bindMethod(model, world.types, plan, index).data());
}

} // namespace hddl
