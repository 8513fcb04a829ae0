// Walks the positions depth first, with a stack of its own so that it can pause.
#include "Search/Sat/TreeEncoder.h"

#include "State/Interpreter.h"

namespace hddl {

EncodingContext::EncodingContext(const Model &model)
    : model(model), types(model), world(model, types, fluentPredicates(model)),
      hierarchy(model, types, SymbolSet(model)), needs(model, hierarchy) {
  for (const Task &task : model.tasks)
    depths.push_back(task.isAction ? 0 : None);
  for (ArrayRef<TaskId> component : hierarchy.components())
    for (bool isStable = false; !std::exchange(isStable, true);)
      for (TaskId task : component)
        for (MethodId method : hierarchy.methodsOf(task)) {
          uint64_t depth =
              uint64_t(depthOf(model.methods[method])) + (hierarchy.isRecursive(task) ? 1 : 0);
          isStable &= depth >= depths[task];
          depths[task] = std::min<uint64_t>(depths[task], depth);
        }
}

uint32_t EncodingContext::depthOf(const Method &method) const {
  uint32_t depth = hasInstances(method, types) ? 0 : None;
  for (const TaskCall &subtask : method.subtasks)
    depth = std::max(depth, depths[subtask.task]);
  return depth;
}

ArrayRef<Literal> EncodingContext::needsOf(MethodId id) {
  auto [entry, isNew] = methodNeeds.try_emplace(id);
  if (!isNew)
    return entry->second;
  const Method &method = model.method(id);
  collectLiterals(method.constraints, entry->second);
  collectLiterals(method.precondition, entry->second);
  for (SubtaskNeed &need : needs.ofSubtasks(method))
    if (need.earliest == 0)
      entry->second.push_back(std::move(need.literal));
  return entry->second;
}

TreeEncoder::TreeEncoder(EncodingContext &context, Clauses &clauses, uint32_t depthBound)
    : context(context), model(context.model), clauses(clauses), choices(clauses),
      state(context.world, clauses, choices), depthBound(depthBound) {
  std::optional<Instance> root = instantiate(RootMethod, {}, 0);
  if (!root) {
    clauses.add({});
    return;
  }
  requireConditions(instances.emplace_back(std::move(*root)), {});
  for (uint32_t index = model.network.subtasks.size(); index-- > 0;)
    pending.push_back({{&instances.front(), index}});
}

bool TreeEncoder::encode(uint64_t workLimit) {
  while (!pending.empty() && !instances.front().isRuledOut) {
    if (context.world.work >= workLimit)
      return false;
    Position position = std::move(pending.back());
    pending.pop_back();
    encodePosition(position);
  }
  Slots slots(model.goal.variables.size());
  state.require(Always, model.goal, model.goal.condition, slots);
  return true;
}

/// Where there are compound tasks too, the actions move down to the first child. Then alternatives
/// share their steps, and none sees the effects of another.
void TreeEncoder::encodePosition(const Position &position) {
  llvm::MapVector<TaskId, Position> usesOf;
  for (Use use : position)
    if (admits(use))
      usesOf[callOf(use).task].push_back(use);
  bool isStep = llvm::all_of(usesOf, [&](auto &each) { return model.tasks[each.first].isAction; });

  std::vector<Position> children(isStep ? 0 : 1);
  for (auto &[task, uses] : usesOf) {
    if (isStep) {
      Candidate &action = merge(task, std::move(uses));
      state.require(action.isUsed, model.tasks[task], model.tasks[task].precondition, action.slots);
      state.addAction(action.isUsed, model.tasks[task], context.needs.of(task), action.slots);
    } else if (model.tasks[task].isAction) {
      children.front().append(uses);
    } else {
      Candidate &compound = merge(task, std::move(uses));
      addMethods(compound);
      for (Instance *method : compound.methods) {
        children.resize(std::max(children.size(), method->subtasks.size()));
        for (uint32_t index = 0; index < method->subtasks.size(); ++index)
          children[index].push_back({method, index});
      }
    }
  }
  state.finishStep();
  std::move(children.rbegin(), children.rend(), std::back_inserter(pending));
}

/// Narrows the instance to what the subtask can do here, or rules it out.
bool TreeEncoder::admits(Use use) {
  Instance &instance = *use.instance;
  if (instance.isRuledOut)
    return false;
  const TaskCall &call = callOf(use);
  bool fits = true;
  for (auto [term, parameter] : llvm::zip(call.args, model.tasks[call.task].parameters())) {
    if (term.isVariable())
      instance.slots[term.variable().index].narrow(context.types.members(parameter.type));
    fits &= term.isVariable() ? !instance.slots[term.variable().index].domain.empty()
                              : context.types.has(term.object(), parameter.type);
  }
  SmallVector<Literal, 8> needs;
  for (const Literal &need : context.needs.of(call.task))
    needs.push_back({need.predicate, need.positive, substitute(need.args, call.args)});
  if (!fits || !state.narrow(needs, instance.slots))
    ruleOut(instance);
  return !instance.isRuledOut;
}

/// With it go the callers that have no other way.
void TreeEncoder::ruleOut(Instance &first) {
  for (SmallVector<Instance *> lost = {&first}; !lost.empty();) {
    Instance &instance = *lost.pop_back_val();
    if (std::exchange(instance.isRuledOut, true))
      continue;
    clauses.add({-instance.isUsed});
    if (instance.head &&
        llvm::all_of(instance.head->methods, [](Instance *each) { return each->isRuledOut; }))
      for (Use use : instance.head->uses)
        lost.push_back(use.instance);
  }
}

TreeEncoder::Candidate &TreeEncoder::merge(TaskId task, Position uses) {
  constexpr uint64_t CandidateWork = 40;
  context.world.work += CandidateWork * uses.size();
  Candidate &candidate = candidates.emplace_back(Candidate{task, std::move(uses)});
  Lits users;
  for (Use use : candidate.uses) {
    users.push_back(use.instance->isUsed);
    use.instance->subtasks[use.index] = &candidate;
  }
  candidate.isUsed = clauses.anyOf(users);
  for (size_t position = 0; position < model.tasks[task].arity; ++position)
    candidate.slots.push_back(mergeArgument(candidate, position));
  candidate.slots.resize(model.tasks[task].variables.size());
  return candidate;
}

/// The uses exclude one another. So those that have no choice yet can share the candidate's, and
/// only the others need clauses that pass their value on.
Slot TreeEncoder::mergeArgument(const Candidate &candidate, size_t position) {
  SmallVector<Slot, 4> constants;
  constants.reserve(candidate.uses.size());
  SmallVector<Slot *, 4> given;
  Slot merged;
  for (Use use : candidate.uses) {
    Term term = callOf(use).args[position];
    given.push_back(term.isVariable() ? &use.instance->slots[term.variable().index]
                                      : &constants.emplace_back(Slot{{term.object()}}));
    merged.domain.append(given.back()->domain);
  }
  context.world.work += 2 * merged.domain.size();
  llvm::sort(merged.domain);
  merged.domain.erase(llvm::unique(merged.domain), merged.domain.end());

  ChoiceId common = given.front()->choice;
  merged.isSettled =
      merged.isFixed() ||
      (common && llvm::all_of(given, [&](Slot *each) { return each->choice == common; }));
  if (!merged.isFixed() && merged.isSettled)
    merged.choice = common;
  choices.settle(candidate.isUsed, merged);
  for (auto [use, slot] : llvm::zip(candidate.uses, given)) {
    if (!slot->choice && !slot->isFixed()) {
      slot->choice = merged.choice;
      slot->isSettled = slot->domain.size() == merged.domain.size();
    }
    choices.settle(use.instance->isUsed, *slot);
    choices.requireEqual(use.instance->isUsed, *slot, merged);
  }
  return merged;
}

void TreeEncoder::addMethods(Candidate &candidate) {
  uint32_t depth = None;
  for (Use use : candidate.uses)
    depth = std::min(depth, use.instance->depth);
  depth += context.hierarchy.isRecursive(candidate.task) ? 1 : 0;
  for (MethodId id : context.hierarchy.methodsOf(candidate.task))
    if (std::optional<Instance> instance = instantiate(id, candidate.slots, depth))
      candidate.methods.push_back(&instances.emplace_back(std::move(*instance)));

  Lits options;
  for (Instance *instance : candidate.methods) {
    instance->head = &candidate;
    instance->isUsed = candidate.isUsed;
    if (candidate.methods.size() > 1)
      clauses.add({-(instance->isUsed = clauses.fresh()), candidate.isUsed});
    options.push_back(instance->isUsed);
    requireConditions(*instance, candidate.slots);
  }
  clauses.atMostOne(options);
  options.push_back(-candidate.isUsed);
  if (candidate.methods.size() != 1)
    clauses.add(options);
  narrowUses(candidate);
}

/// What no method of the candidate can take, its callers need not try in their later subtasks.
void TreeEncoder::narrowUses(const Candidate &candidate) {
  for (size_t position = 0; position < model.tasks[candidate.task].arity; ++position) {
    if (candidate.slots[position].isFixed())
      continue;
    Domain taken;
    for (const Instance *method : candidate.methods) {
      Term term = model.methods[method->id].head.args[position];
      taken.append(term.isVariable() ? method->slots[term.variable().index].domain
                                     : Domain{term.object()});
    }
    context.world.work += 3 * taken.size();
    llvm::sort(taken);
    for (Use use : candidate.uses)
      if (Term term = callOf(use).args[position]; term.isVariable()) {
        Slot &slot = use.instance->slots[term.variable().index];
        if (slot.narrow(taken) && slot.domain.empty())
          ruleOut(*use.instance);
      }
  }
  if (candidate.methods.empty())
    for (Use use : candidate.uses)
      ruleOut(*use.instance);
}

/// Nothing if the method cannot apply here. It adds no clauses.
std::optional<TreeEncoder::Instance> TreeEncoder::instantiate(MethodId id, ArrayRef<Slot> args,
                                                              uint32_t depth) {
  constexpr uint64_t InstanceWork = 30;
  context.world.work += InstanceWork;
  const Method &method = model.method(id);
  uint32_t depthBelow = context.depthOf(method);
  bool isTooDeep = uint64_t(depth) + depthBelow > depthBound;
  if (depthBelow == None || (isTooDeep && hasCut))
    return std::nullopt;

  Instance instance{.id = id, .depth = depth, .slots = Slots(method.variables.size())};
  for (auto [term, arg] : llvm::zip(method.head.args, args)) {
    if (!term.isVariable()) {
      if (!arg.allows(term.object()))
        return std::nullopt;
      continue;
    }
    Slot &slot = instance.slots[term.variable().index];
    if (slot.domain.empty())
      slot = arg;
    slot.narrow(arg.domain);
    slot.narrow(context.types.members(method.variables[term.variable()].type));
    if (slot.domain.empty())
      return std::nullopt;
  }
  for (auto [slot, parameter] : llvm::zip(instance.slots, method.parameters()))
    if (slot.domain.empty())
      slot = state.slotFor(parameter.type);
  if (!state.narrow(context.needsOf(id), instance.slots))
    return std::nullopt;
  hasCut |= isTooDeep;
  instance.subtasks.resize(method.subtasks.size());
  return isTooDeep ? std::nullopt : std::optional(std::move(instance));
}

void TreeEncoder::requireConditions(Instance &instance, ArrayRef<Slot> args) {
  const Method &method = model.method(instance.id);
  for (auto [term, arg] : llvm::zip(method.head.args, args)) {
    Slot constant{{term.object()}};
    Slot &slot = term.isVariable() ? instance.slots[term.variable().index] : constant;
    choices.settle(instance.isUsed, slot);
    choices.requireEqual(instance.isUsed, slot, arg);
  }
  state.require(instance.isUsed, method, method.constraints, instance.slots);
  state.require(instance.isUsed, method, method.precondition, instance.slots);
}

Plan TreeEncoder::extractPlan() const {
  Plan plan;
  plan.nodes.push_back(PlanNode::of({}, RootMethod));
  auto toVisit = llvm::to_vector(llvm::reverse(instances.front().subtasks));
  while (!toVisit.empty()) {
    const Candidate &candidate = *toVisit.pop_back_val();
    Objects args;
    for (const Slot &slot : ArrayRef(candidate.slots).take_front(model.tasks[candidate.task].arity))
      args.push_back(choices.valueOf(slot));
    PlanNode &node = plan.nodes.emplace_back(PlanNode::of(plan.tasks.intern(candidate.task, args)));
    for (const Instance *method : candidate.methods)
      if (clauses.isTrue(method->isUsed)) {
        node.method = method->id;
        llvm::append_range(toVisit, llvm::reverse(method->subtasks));
      }
  }
  plan.linkSubtrees(model);
  plan.listActions();
  return plan;
}

} // namespace hddl
