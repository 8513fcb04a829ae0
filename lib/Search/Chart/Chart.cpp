// The steps of the chart parser: guard, action, call, completion.
#include "Search/Chart/Chart.h"

namespace hddl {

using Order = SearchOptions::Order;

Search::Search(Workspace &workspace, SearchOptions options)
    : options(std::move(options)), workspace(workspace), model(workspace.model),
      world(workspace.world), rules(workspace.rules(this->options.prefix != nullptr)),
      prefixLength(this->options.prefix ? this->options.prefix->actions.size() : 0), random(0) {}

void Search::reset() {
  agenda.clear();
  episodeStarts.clear();
  tooDeep.clear();
  unwise.clear();
  depthBound = options.depthBound;
  items.clear();
  bindings.clear();
  frames.assign(1, Frame());
  calls.clear();
  seen.clear();
  waiting.clear();
  outcomes.clear();
  latest = None;
  furthest = 0;
  random = Random(options.seed.value_or(0));
}

void Search::startWith(Rule *rule, uint32_t place, uint32_t cursor, const Objects &binding) {
  Item first;
  first.rule = rootRule = rule;
  first.place = place;
  first.cursor = cursor;
  if (options.order == Order::Cheapest || options.order == Order::BestFirst)
    first.episode = agenda.startEpisode();
  push(first, binding);
}

void Search::startAtRoot(StateId state, uint32_t cursor) {
  reset();
  if (Rule *rule = rules.of(RootMethod))
    startWith(rule, prefixLength == 0 ? state.index : 0, cursor, bindingFor(model.network));
}

void Search::start(ArrayRef<GroundTaskId> tasks, StateId state, uint32_t position,
                   uint32_t cursor) {
  reset();
  startingTasks.subtasks.clear();
  for (GroundTaskId task : tasks) {
    ArrayRef<ObjectId> args = workspace.tasks.args(task);
    startingTasks.subtasks.push_back(
        {workspace.tasks.head(task), Terms(args.begin(), args.end()), {}});
  }
  startingRule = rules.compilePlain(startingTasks);
  startWith(&startingRule, position < prefixLength ? position : prefixLength + state.index, cursor,
            {});
}

Truth Search::enter(uint32_t place) {
  if (options.relaxation)
    return *options.relaxation;
  world.restore(place < prefixLength ? options.prefix->states[place]
                                     : StateId(place - prefixLength));
  return Truth::of(world.state());
}

Objects Search::copyBinding(const Item &each) const {
  const Method &method = *each.rule->method;
  return bindingFor(method, {bindingOf(each), method.arity});
}

void Search::push(Item each, ArrayRef<ObjectId> binding, bool isPutOff) {
  if (each.cost >= costBound)
    return;
  world.work += 4;
  each.binding = bindings.size();
  for (ObjectId value : binding.take_front(each.rule->method->arity))
    bindings.push_back(value);
  items.push_back(each);
  if (isPutOff)
    unwise.push_back(items.size() - 1);
  else
    schedule(items.size() - 1);
}

void Search::schedule(uint32_t id) {
  const Item &each = items[id];
  double priority = options.order == Order::BestFirst ? options.estimate(*this, each) : each.cost;
  if (!options.estimatesCost || priority < costBound)
    agenda.push(id, each.episode, priority);
}

bool Search::reviveItems() {
  std::vector<uint32_t> revived;
  revived.swap(tooDeep.empty() ? unwise : tooDeep);
  if (depthBound != None)
    ++depthBound;
  for (uint32_t id : llvm::reverse(revived))
    schedule(id);
  return !revived.empty();
}

bool Search::isFirst(KeyKind kind, std::initializer_list<uint32_t> words,
                     ArrayRef<ObjectId> binding) {
  SmallVector<ObjectId, 24> key;
  for (uint32_t word : words)
    key.emplace_back(word);
  key.append(binding.begin(), binding.end());
  world.work += 6;
  return seen.insert(Id<KeyHeadTag>(size_t(kind)), key).second;
}

Search::Progress Search::run(uint64_t workLimit) {
  while (world.work < workLimit) {
    uint32_t id = agenda.pop();
    if (id == None && reviveItems())
      continue;
    if (id == None)
      return Progress::Exhausted;
    world.work += 4;
    if (items[id].cost >= costBound)
      continue;
    if (items[id].tried == None || (!isRepeated(items[id]) && passGuard(id))) {
      if (advance(id))
        return Progress::Found;
    } else if (id + 1 == items.size()) { // Nothing refers to an item that has not passed.
      bindings.resize(items[id].binding);
      items.pop_back();
    }
  }
  return Progress::Paused;
}

/// Checked when an item is taken up, not when it is pushed, so that the cheapest one survives.
/// Near the ends of a method the tables of calls and outcomes catch repeats.
bool Search::isRepeated(const Item &arrived) {
  if (arrived.tried != 0 || arrived.dot == 0 || arrived.dot + 1 == arrived.rule->steps.size())
    return false;
  if (arrived.dot + 2 == arrived.rule->steps.size() && !arrived.rule->steps[arrived.dot].isAction &&
      frames[arrived.frame].isGround)
    return false;
  return !isFirst(KeyKind::Arrival,
                  {arrived.rule->id.index, arrived.dot, arrived.frame, arrived.place},
                  {bindingOf(arrived), arrived.rule->method->arity});
}

/// Gives the item the first solution of its guard, and pushes a copy for each further one.
bool Search::passGuard(uint32_t id) {
  Item base = items[id];
  const Method &method = *base.rule->method;
  Rule::Step &step = base.rule->steps[base.dot];
  if (step.guard.isTrivial() && !step.isAction) {
    items[id].tried = None;
    return true;
  }
  Objects binding = copyBinding(base);
  if (step.isAction && base.place < prefixLength) {
    const TaskCall &subtask = method.subtasks[base.dot];
    GroundTaskId next = options.prefix->actions[base.place].task;
    if (workspace.tasks.head(next) != subtask.task ||
        !world.types.unify(method, subtask.args, workspace.tasks.args(next), binding.data()))
      return false;
  } else if (step.isAction && options.prefix && options.prefix->isWholePlan) {
    return false;
  }

  // Most solutions are never needed, so they are fetched in growing batches. The order of a join
  // is stable, which lets a later batch skip the earlier ones.
  ArrayRef<VariableId> outputs = step.guard.outputVariables();
  uint32_t batch = (options.seed || !options.favourites.empty() ? 1024 : 4) + 8 * base.tried;
  uint32_t visited = 0;
  solutions.clear();
  bool isDone = step.guard.forEach(world, enter(base.place), binding.data(), [&] {
    if (visited == base.tried + batch)
      return false;
    if (visited++ >= base.tried)
      for (VariableId output : outputs)
        solutions.push_back(binding[output.index]);
    return true;
  });
  if (visited == base.tried)
    return false;

  auto order = llvm::to_vector<8>(llvm::seq<uint32_t>(0, visited - base.tried));
  if (options.seed)
    random.shuffle(order);
  if (!options.favourites.empty() && order.size() > 1)
    std::stable_partition(order.begin(), order.end(), [&](uint32_t solution) {
      return llvm::any_of(
          ArrayRef(solutions).slice(solution * outputs.size(), outputs.size()),
          [&](ObjectId each) { return llvm::is_contained(options.favourites, each); });
    });
  if (!isDone) {
    base.tried = visited;
    push(base, binding);
  }
  base.tried = None;
  for (uint32_t &solution : llvm::reverse(order)) {
    for (auto [index, output] : llvm::enumerate(outputs))
      binding[output.index] = solutions[solution * outputs.size() + index];
    if (&solution != order.begin())
      push(base, binding);
  }
  std::copy_n(binding.begin(), method.arity, bindings.begin() + base.binding);
  items[id].tried = None;
  return true;
}

bool Search::advance(uint32_t id) {
  const Item &current = items[latest = id];
  if (current.dot + 1 == current.rule->steps.size())
    return complete(id);
  for (Advisor *advisor : options.advisors) {
    enter(current.place);
    if (advisor->isHopeless(*this, id))
      return false;
    if (current.dot == 0 && !options.estimatesCost && advisor->isUnwiseMethod(*this, current) &&
        isFirst(KeyKind::Excuse, {id})) {
      unwise.push_back(id);
      return false;
    }
  }
  if (!current.rule->steps[current.dot].isAction)
    return call(id);
  runAction(id);
  return false;
}

void Search::pushSuccessor(uint32_t id, Item next, Objects &binding, GroundTaskId done,
                           bool isPutOff) {
  for (VariableId variable : next.rule->steps[next.dot].ends)
    binding[variable.index] = {};
  ++next.dot;
  next.previous = id;
  next.tried = 0;
  if (next.rule == rootRule)
    furthest = std::max(furthest, next.stage = next.dot);
  if (options.guide)
    next.cursor = options.guide->skip(done, next.cursor);
  push(next, binding, isPutOff);
}

void Search::runAction(uint32_t id) {
  Item next = items[id];
  const TaskCall &subtask = next.rule->method->subtasks[next.dot];
  Objects args = valuesIn(subtask.args, bindingOf(next));
  Interpreter &interpreter = workspace.interpreter;
  bool isUnwise = false;
  if (next.place < prefixLength) {
    if (++next.place == prefixLength)
      next.place += options.prefix->states.back().index;
  } else {
    Truth truth = enter(next.place);
    if (!world.types.fits(model.tasks[subtask.task], args) ||
        (next.rule->steps[next.dot].hasMoreToCheck &&
         !interpreter.canRun(subtask.task, args, truth)) ||
        (options.veto && options.veto(subtask.task, args)))
      return;
    if (!options.relaxation) {
      Writes writes = interpreter.writesOf(subtask.task, args, truth);
      interpreter.apply(writes);
      next.cost += options.actionCost ? options.actionCost(subtask.task, args, writes) : 1;
      next.place = prefixLength + world.save().index;
      world.work += 12;
      isUnwise = !options.estimatesCost && llvm::any_of(options.advisors, [&](Advisor *advisor) {
        return advisor->isUnwise(*this, next, writes);
      });
    }
  }
  next.child = None;
  Objects binding = copyBinding(next);
  pushSuccessor(id, next, binding,
                options.guide ? workspace.tasks.find(subtask.task, args) : GroundTaskId(),
                isUnwise);
}

bool Search::goesInCircles(uint32_t id, GroundTaskId task) {
  const Item &at = items[id];
  if (!at.episode || at.frame == 0 || episodeStarts[at.episode] < prefixLength ||
      !rules.hierarchy.isRecursive(workspace.tasks.head(task)))
    return false;
  bool isNovel = isFirst(KeyKind::Waypoint, {task.index, at.frame});
  for (FactId fact :
       world.difference(StateId(episodeStarts[at.episode] - prefixLength), stateOf(at)))
    isNovel |= isFirst(KeyKind::Landmark, {fact.index, at.frame});
  // An item is put off only once.
  return !isNovel && isFirst(KeyKind::Excuse, {id});
}

bool Search::call(uint32_t id) {
  Item base = items[id];
  const TaskCall &subtask = base.rule->method->subtasks[base.dot];
  Objects args = valuesIn(subtask.args, bindingOf(base));
  if (!world.types.fits(model.tasks[subtask.task], args))
    return false;
  GroundTaskId task = workspace.tasks.intern(subtask.task, args);
  bool isGround = !llvm::is_contained(args, ObjectId());
  bool isLast = base.dot + 2 == base.rule->steps.size();

  if (isLast && isGround && frames[base.frame].isGround) {
    if (options.seeksNovelty && goesInCircles(id, task)) {
      unwise.push_back(id);
      return false;
    }
    bool isOpen = options.mayLeaveOpen && base.frame == 0 && base.rule != rootRule &&
                  base.place >= prefixLength && options.mayLeaveOpen(task);
    if (!isFirst(KeyKind::LastCall, {task.index, base.frame, base.place, isOpen ? 1U : 0U}))
      return false;
    if (isOpen) {
      found = {id, stateOf(base), base.cost, task};
      return true;
    }
    base.previous = id;
    base.child = task.index;
    expand(task, base);
    return false;
  }

  uint32_t depth = frames[base.frame].depth + (rules.hierarchy.isRecursive(subtask.task) ? 1 : 0);
  if (depth > depthBound) {
    tooDeep.push_back(id);
    return false;
  }
  world.work += 8;
  auto [key, isNew] = calls.insert(Id<KeyHeadTag>(task.index), {ObjectId(base.place)});
  base.frame = key.index + 1;
  if (isNew)
    frames.push_back({task, isGround, id, None, None, depth, base.cost});
  Frame &frame = frames[base.frame];
  waiting.push_back({id, frame.callers});
  frame.callers = waiting.size() - 1;
  for (uint32_t outcome = frame.outcomes; outcome != None; outcome = outcomes[outcome].next)
    resume(id, outcome);
  if (isNew) {
    base.previous = base.child = None;
    expand(task, base);
  }
  return false;
}

/// Pushes the first item of each method, so that the one to try first ends up on top.
void Search::expand(GroundTaskId task, Item base) {
  TaskId schema = workspace.tasks.head(task);
  ArrayRef<ObjectId> args = workspace.tasks.args(task);
  base.dot = base.tried = 0;
  if (!base.episode && options.order == Order::ShortDetours && rules.hierarchy.wanders(schema)) {
    base.episode = agenda.startEpisode();
    episodeStarts.push_back(base.place);
  }

  ArrayRef<Rule *> methods = rules.of(schema);
  SmallVector<Rule *, 8> shuffled;
  if (options.seed || options.prefersLongMethods) {
    shuffled.assign(methods.begin(), methods.end());
    methods = shuffled;
  }
  if (options.seed)
    random.shuffle(shuffled);
  if (options.prefersLongMethods)
    llvm::stable_sort(shuffled, [](Rule *a, Rule *b) { return a->steps.size() > b->steps.size(); });
  Objects binding;
  world.work += methods.size();
  for (Rule *rule : llvm::reverse(methods)) {
    binding.assign(rule->method->arity, ObjectId());
    base.rule = rule;
    if (world.types.unify(*rule->method, rule->method->head.args, args, binding.data()))
      push(base, binding);
  }
  if (options.guide)
    for (uint32_t node : llvm::reverse(options.guide->suggest(task, base.cursor)))
      pushSuggestion(node, base);
}

void Search::pushSuggestion(uint32_t node, Item base) {
  const Plan &plan = options.guide->plan;
  base.rule = rules.of(plan.nodes[node].method);
  base.cursor = node + 1;
  if (base.rule)
    push(base, bindMethod(model, world.types, plan, node));
}

bool Search::complete(uint32_t id) {
  const Item &done = items[id];
  Frame &frame = frames[done.frame];
  GroundTaskId task = frame.call;
  if (!frame.isGround) {
    const TaskCall &head = done.rule->method->head;
    Objects args = valuesIn(head.args, bindingOf(done));
    if (!world.types.fits(model.tasks[head.task], args))
      return false;
    task = workspace.tasks.intern(head.task, args);
  }
  if (!isFirst(KeyKind::Outcome, {task.index, done.frame, done.place}))
    return false;

  if (done.frame == 0) {
    if (done.place < prefixLength ||
        (options.needsGoal && !workspace.interpreter.goalHolds(enter(done.place))))
      return false;
    found = {id, stateOf(done), done.cost, {}};
    return true;
  }
  outcomes.push_back({id, task, frame.outcomes});
  frame.outcomes = outcomes.size() - 1;
  for (uint32_t caller = frame.callers; caller != None; caller = waiting[caller].next)
    resume(waiting[caller].item, frame.outcomes);
  return false;
}

void Search::resume(uint32_t caller, uint32_t outcome) {
  Item next = items[caller];
  const Item &done = items[outcomes[outcome].item];
  const Method &method = *next.rule->method;
  GroundTaskId task = outcomes[outcome].task;
  Objects binding(ArrayRef(bindingOf(next), method.arity));
  if (!frames[done.frame].isGround &&
      !world.types.unify(method, method.subtasks[next.dot].args, workspace.tasks.args(task),
                         binding.data()))
    return;
  next.place = done.place;
  next.cost += done.cost - frames[done.frame].cost;
  next.child = outcome;
  pushSuccessor(caller, next, binding, task);
}

Plan Search::extractPlan() {
  Plan plan;
  plan.nodes = extractTree();
  plan.tasks = workspace.tasks;
  plan.linkSubtrees(model);
  plan.listActions();
  return plan;
}

/// Walking the links backwards yields the nodes in reverse preorder.
std::vector<PlanNode> Search::extractTree() {
  std::vector<PlanNode> nodes;
  std::vector<std::pair<uint32_t, GroundTaskId>> pending = {{found.item, GroundTaskId()}};
  while (!pending.empty()) {
    auto [id, frameTask] = pending.back();
    const Item &at = items[id];
    pending.back().first = at.previous;
    if (at.dot == 0) {
      bool isLastCall = at.previous != None;
      nodes.push_back(PlanNode::of(isLastCall ? GroundTaskId(at.child) : frameTask, at.rule->id));
      if (!isLastCall)
        pending.pop_back();
    } else if (at.child != None) {
      pending.emplace_back(outcomes[at.child].item, outcomes[at.child].task);
    } else {
      const TaskCall &action = at.rule->method->subtasks[at.dot - 1];
      nodes.push_back(PlanNode::of(workspace.tasks.intern(
          action.task, valuesIn(action.args, bindingOf(items[at.previous])))));
    }
  }
  std::reverse(nodes.begin(), nodes.end());
  return nodes;
}

} // namespace hddl
