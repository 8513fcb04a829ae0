// The steps of the chart parser: guard, action, call, completion.
#include "Search/Chart/Chart.h"

#include "Search/Chart/Shortcuts.h"
#include "Support/Tuning.h"

namespace hddl {

using Order = Tactics::Order;

// What each step adds to `World::work`, in rough proportion to the time that it takes.
static constexpr uint64_t PushWork = 4, PopWork = 4, LookupWork = 6, CallWork = 8, ActionWork = 12;

Chart::Chart(Workspace &workspace, SearchSpace space)
    : workspace(workspace), model(workspace.model), world(workspace.world), space(std::move(space)),
      rules(workspace.rules(this->space.prefix != nullptr)) {}

void Chart::reset(Tactics chosen) {
  tactics = std::move(chosen);
  assert((tactics.order == Order::BestFirst || tactics.order == Order::ShortTasks) ==
         (tactics.estimator != nullptr));
  isAdmissible = tactics.estimator && tactics.estimator->isAdmissible();
  agenda.clear();
  tooDeep.clear();
  deferred.clear();
  episodeStarts.clear();
  depthBound = tactics.depthBound;
  costBound = NoCostBound;
  random = Random(tactics.seed.value_or(0));
  items.clear();
  bindings.clear();
  consumers.clear();
  answers.clear();
  seen.clear();
  calls.assign(1, Call());
  callKeys.clear();
  callKeys.intern({}, {}); // The root call, so that keys and calls have the same ids.
  latest = {};
  furthestRootDot = 0;
  hasSkipped = false;
}

void Chart::pushFirst(Rule *rule, SearchState at, NodeIndex guideCursor, const Objects &binding) {
  assert(!at.isInPrefix() || (space.prefix && at.position() < space.prefix->actions.size()));
  Item first;
  first.rule = rootRule = rule;
  first.at = at;
  first.guideCursor = guideCursor;
  if (tactics.order == Order::Cheapest || tactics.order == Order::BestFirst) {
    first.episode = agenda.startEpisode();
    episodeStarts.push_back(at);
  }
  push(first, binding);
}

void Chart::startAtRoot(SearchState at, Tactics chosen, NodeIndex guideCursor) {
  reset(std::move(chosen));
  if (Rule *rule = rules.of(RootMethod))
    pushFirst(rule, at, guideCursor, bindingFor(model.network));
}

void Chart::start(ArrayRef<GroundTaskId> tasks, SearchState at, Tactics chosen,
                  NodeIndex guideCursor) {
  reset(std::move(chosen));
  startingTasks.subtasks.clear();
  for (GroundTaskId task : tasks) {
    ArrayRef<ObjectId> args = workspace.tasks.args(task);
    startingTasks.subtasks.push_back({workspace.tasks.head(task), termsOf(args), {}});
  }
  startingRule = rules.compilePlain(startingTasks);
  pushFirst(&startingRule, at, guideCursor, {});
}

/// Makes the state of `at` current.
Truth Chart::enter(SearchState at) {
  if (space.relaxation)
    return *space.relaxation;
  world.restore(at.isInPrefix() ? space.prefix->states[at.position()] : at.state());
  return Truth::of(world.state());
}

/// With room for the variables of quantifiers, which items do not store.
Objects Chart::copyBinding(const Item &item) const {
  return bindingFor(item.method(), {bindingOf(item), item.method().arity});
}

void Chart::push(Item item, ArrayRef<ObjectId> binding, bool isDeferred) {
  assert(item.dot < item.rule->steps.size() && binding.size() >= item.method().arity);
  if (item.cost >= costBound)
    return;
  world.work += PushWork;
  item.wasPostponed = false;
  item.binding = BindingId(bindings.size());
  for (ObjectId value : binding.take_front(item.method().arity))
    bindings.push_back(value);
  ItemId id = items.add(item);
  if (isDeferred)
    deferred.push_back(id);
  else if (!schedule(id))
    forgetLast();
}

void Chart::forgetLast() {
  bindings.resize(items[ItemId(items.size() - 1)].binding.index);
  items.removeLast();
}

/// False if the item is too costly.
bool Chart::schedule(ItemId id, double penalty) {
  const Item &item = items[id];
  double priority = tactics.estimator ? tactics.estimator->estimate(*this, item) : item.cost;
  if (isAdmissible && priority >= costBound)
    return false;
  agenda.push(id, item.episode, priority + penalty);
  return true;
}

/// When the agenda has run dry. False if nothing was waiting either.
bool Chart::reviveItems() {
  std::vector<ItemId> revived;
  revived.swap(tooDeep.empty() ? deferred : tooDeep);
  if (depthBound != None)
    ++depthBound;
  for (ItemId id : llvm::reverse(revived))
    schedule(id);
  return !revived.empty();
}

bool Chart::isFirst(Once what, std::initializer_list<uint32_t> words, ArrayRef<ObjectId> binding) {
  SmallVector<ObjectId, 24> key;
  for (uint32_t word : words)
    key.emplace_back(word);
  key.append(binding.begin(), binding.end());
  world.work += LookupWork;
  return seen.insert(KeyHead(size_t(what)), key).second;
}

SearchProgress Chart::run(uint64_t workLimit, double bound) {
  assert(bound <= costBound && "what a lower bound has dropped cannot come back");
  costBound = bound;
  bool provesCosts = isAdmissible || tactics.order == Order::Cheapest;
  return skippingOverflow(!provesCosts, hasSkipped, [&] { return takeItems(workLimit); });
}

SearchProgress Chart::takeItems(uint64_t workLimit) {
  while (world.work < workLimit) {
    ItemId id = agenda.pop();
    if (!id && reviveItems())
      continue;
    if (!id)
      return SearchProgress::Exhausted;
    world.work += PopWork;
    if (items[id].cost >= costBound)
      continue;
    if (tactics.commits && !items[id].wasPostponed && isMoot(items[id])) {
      constexpr double MootPenalty = 1e9; // Beyond the cost of any plan.
      items[id].wasPostponed = true;
      schedule(id, MootPenalty);
    } else if (items[id].hasPassedGuard || (!isDuplicate(items[id]) && passGuard(id))) {
      if (advance(id))
        return SearchProgress::Found;
    } else if (items.isLast(id)) { // Nothing refers to an item that has not passed its guard.
      forgetLast();
    }
  }
  return SearchProgress::Paused;
}

/// Whether the item works only for a call that has an answer. A call with missing arguments has
/// answers of several kinds, so it is never done with.
bool Chart::isMoot(const Item &item) const {
  const Item *at = &item;
  for (unsigned up = 0; up < tuning::MaxNoveltyCallers && at && at->episode;
       ++up, at = firstCaller(*at)) {
    const Call &entry = calls[at->call];
    if (entry.newestAnswer && entry.isGround)
      return true;
    if (!entry.newestConsumer || consumers[entry.newestConsumer].older)
      break;
  }
  return false;
}

/// Checked when an item is taken up, not when it is pushed, so that the cheapest one survives.
/// Near the ends of a method the tables of calls and answers catch duplicates.
bool Chart::isDuplicate(const Item &item) {
  if (item.solutionsTaken != 0 || item.dot == 0 || item.subtasksLeft() == 0)
    return false;
  if (item.subtasksLeft() == 1 && !item.step().isAction && calls[item.call].isGround)
    return false;
  return !isFirst(Once::Arrival, {item.rule->id.index, item.dot, item.call.index, item.at.word()},
                  {bindingOf(item), item.method().arity});
}

/// The order in which to try the `count` rows of `guardSolutions`, each of `width` objects.
SmallVector<uint32_t, 8> Chart::orderSolutions(uint32_t count, size_t width) {
  auto order = llvm::to_vector<8>(llvm::seq<uint32_t>(0, count));
  if (tactics.seed)
    random.shuffle(order);
  if (!tactics.favourites.empty() && count > 1)
    std::stable_partition(order.begin(), order.end(), [&](uint32_t row) {
      return llvm::any_of(ArrayRef(guardSolutions).slice(row * width, width), [&](ObjectId each) {
        return llvm::is_contained(tactics.favourites, each);
      });
    });
  return order;
}

/// Gives the item the first solution of its guard, and pushes a copy for each further one.
bool Chart::passGuard(ItemId id) {
  Item copy = items[id];
  const Method &method = copy.method();
  Rule::Step &step = copy.step();
  if (step.guard.isTrivial() && !step.isAction)
    return items[id].hasPassedGuard = true;
  Objects binding = copyBinding(copy);
  if (step.isAction && copy.at.isInPrefix()) {
    const TaskCall &subtask = copy.nextSubtask();
    GroundTaskId executed = space.prefix->actions[copy.at.position()].task;
    if (workspace.tasks.head(executed) != subtask.task ||
        !world.types.unify(method, subtask.args, workspace.tasks.args(executed), binding.data()))
      return false;
  } else if (step.isAction && space.prefix && space.prefix->isWholePlan) {
    return false;
  }

  // The order of a join is stable, which lets a later batch skip the earlier ones.
  ArrayRef<VariableId> outputs = step.guard.outputVariables();
  bool reorders = tactics.seed || !tactics.favourites.empty();
  uint32_t taken = copy.solutionsTaken, visited = 0;
  uint32_t batch =
      (reorders ? tuning::FirstBatchToReorder : tuning::FirstBatch) + tuning::BatchGrowth * taken;
  guardSolutions.clear();
  bool isDone = step.guard.forEach(world, enter(copy.at), binding.data(), [&] {
    if (visited == taken + batch)
      return false;
    if (visited++ >= taken)
      for (VariableId output : outputs)
        guardSolutions.push_back(binding[output.index]);
    return true;
  });
  if (visited == taken)
    return false;

  SmallVector<uint32_t, 8> order = orderSolutions(visited - taken, outputs.size());
  if (!isDone) {
    copy.solutionsTaken = visited;
    push(copy, binding);
  }
  copy.hasPassedGuard = true;
  for (uint32_t &row : llvm::reverse(order)) {
    for (auto [index, output] : llvm::enumerate(outputs))
      binding[output.index] = guardSolutions[row * outputs.size() + index];
    if (&row != order.begin())
      push(copy, binding);
  }
  std::copy_n(binding.begin(), method.arity, bindings.begin() + copy.binding.index);
  return items[id].hasPassedGuard = true;
}

/// False if the item has had to pay, and goes back on the agenda.
bool Chart::passForfeit(ItemId id) {
  Item &item = items[id];
  if (!space.forfeit || !calls[item.call].knowsFuture || item.subtasksLeft() == 0 ||
      item.at.isInPrefix())
    return true;
  enter(item.at);
  double forfeit = space.forfeit(item);
  if (forfeit == 0)
    return true;
  item.cost += forfeit;
  item.at = SearchState(world.save());
  schedule(id);
  return false;
}

/// False if the item is dropped, or has to wait.
bool Chart::passAdvisors(ItemId id) {
  Item &item = items[id];
  if (!tactics.advisors.empty())
    enter(item.at);
  for (Advisor *advisor : tactics.advisors) {
    if (advisor->isHopeless(*this, item))
      return false;
    if (item.dot != 0 || isAdmissible)
      continue;
    if (double extra = item.wasPostponed ? 0 : advisor->surcharge(*this, item); extra > 0) {
      item.cost += extra;
      item.wasPostponed = true;
      schedule(id);
      return false;
    }
    if (advisor->isUnwiseMethod(*this, item) && isFirst(Once::Deferral, {id.index})) {
      deferred.push_back(id);
      return false;
    }
  }
  return true;
}

bool Chart::advance(ItemId id) {
  const Item &item = items[id];
  assert(item.hasPassedGuard);
  if (!passForfeit(id))
    return false;
  latest = id; // Not before the forfeit, after which other items may be cheaper.
  if (item.subtasksLeft() == 0)
    return complete(id);
  if (!passAdvisors(id))
    return false;
  if (!item.step().isAction)
    return call(id);
  runAction(id);
  return false;
}

/// Moves the dot of `next`, a copy of item `id`, over the subtask `done`.
void Chart::pushSuccessor(ItemId id, Item next, Objects &binding, GroundTaskId done,
                          bool isDeferred) {
  for (VariableId variable : next.step().ends)
    binding[variable.index] = {};
  ++next.dot;
  next.parent = id;
  next.solutionsTaken = 0;
  next.hasPassedGuard = false;
  if (next.rule == rootRule)
    furthestRootDot = std::max(furthestRootDot, next.rootDot = next.dot);
  if (tactics.guide)
    next.guideCursor = tactics.guide->skip(done, next.guideCursor);
  push(next, binding, isDeferred);
}

void Chart::runAction(ItemId id) {
  Item next = items[id];
  const TaskCall &action = next.nextSubtask();
  Objects args = valuesIn(action.args, bindingOf(next));
  assert(!llvm::is_contained(args, ObjectId()) && "the guard binds an action's arguments");
  Interpreter &interpreter = workspace.interpreter;
  bool isUnwise = false;
  if (next.at.isInPrefix()) {
    next.at = space.prefix->stateAt(next.at.position() + 1);
  } else {
    Truth truth = enter(next.at);
    if (!world.types.fits(model.tasks[action.task], args) ||
        (next.step().hasMoreToCheck && !interpreter.preconditionHolds(action.task, args, truth)) ||
        (space.veto && space.veto(action.task, args)))
      return;
    if (!space.relaxation) {
      Writes writes = interpreter.writesOf(action.task, args, truth);
      if (writes.fault)
        return;
      interpreter.apply(writes);
      next.cost += space.actionCost ? space.actionCost(action.task, args, writes) : 1;
      next.at = SearchState(world.save());
      world.work += ActionWork;
      isUnwise = !isAdmissible && llvm::any_of(tactics.advisors, [&](Advisor *advisor) {
        return advisor->isUnwise(*this, next, writes);
      });
    }
  }
  next.answer = {};
  Objects binding = copyBinding(next);
  pushSuccessor(id, next, binding,
                tactics.guide ? workspace.tasks.find(action.task, args) : GroundTaskId(), isUnwise);
}

bool Chart::call(ItemId id) {
  Item item = items[id];
  const TaskCall &subtask = item.nextSubtask();
  Objects args = valuesIn(subtask.args, bindingOf(item));
  if (!world.types.fits(model.tasks[subtask.task], args))
    return false;
  GroundTaskId task = workspace.tasks.intern(subtask.task, args);
  bool isGround = !llvm::is_contained(args, ObjectId());
  if (item.subtasksLeft() == 1 && isGround && calls[item.call].isGround)
    return tailCall(id, task);

  uint32_t depth = calls[item.call].depth + (rules.hierarchy.isRecursive(subtask.task) ? 1 : 0);
  if (depth > depthBound) {
    tooDeep.push_back(id);
    return false;
  }
  world.work += CallWork;
  bool knowsFuture = space.forfeit && item.call == RootCall;
  std::array key = {ObjectId(item.at.word()), ObjectId(item.rule->id.index), ObjectId(item.dot)};
  auto [callee, isNew] =
      callKeys.insert(KeyHead(task.index), ArrayRef(key).take_front(knowsFuture ? key.size() : 1));
  if (isNew)
    calls.push_back({task, isGround, knowsFuture, id, {}, {}, depth, item.cost});
  assert(calls.size() == callKeys.size());
  Call &entry = calls[callee];
  entry.newestConsumer = consumers.add({id, entry.newestConsumer});
  for (AnswerId answer = entry.newestAnswer; answer; answer = answers[answer].older)
    resume(id, answer);
  if (isNew) {
    item.call = callee;
    item.parent = {};
    expand(task, item);
  }
  return false;
}

bool Chart::tailCall(ItemId id, GroundTaskId task) {
  Item item = items[id];
  if (tactics.seeksNovelty && lacksNovelty(id, task)) {
    deferred.push_back(id);
    return false;
  }
  bool staysOpen = space.mayLeaveOpen && item.call == RootCall && item.rule != rootRule &&
                   !item.at.isInPrefix() && space.mayLeaveOpen(task);
  if (!isFirst(Once::TailCall, {task.index, item.call.index, item.at.word(), staysOpen ? 1U : 0U}))
    return false;
  if (staysOpen) {
    found = {id, item.at.state(), item.cost, task};
    return true;
  }
  item.parent = id;
  expand(task, item);
  return false;
}

/// Whether this iteration of a loop has nothing that its call has not seen since the detour began.
bool Chart::lacksNovelty(ItemId id, GroundTaskId task) {
  const Item &item = items[id];
  if (!item.episode || item.call == RootCall || episodeStarts[item.episode].isInPrefix() ||
      !rules.hierarchy.isRecursive(workspace.tasks.head(task)))
    return false;
  bool isNovel = isFirst(Once::NovelCall, {task.index, item.call.index});
  for (FactId fact : world.difference(episodeStarts[item.episode].state(), item.at.state()))
    isNovel |= isFirst(Once::NovelFact, {fact.index, item.call.index});
  return !isNovel && isFirst(Once::Deferral, {id.index});
}

/// Pushes the first item of each method, so that the one to try first ends up on top.
void Chart::expand(GroundTaskId task, Item base) {
  TaskId schema = workspace.tasks.head(task);
  ArrayRef<ObjectId> args = workspace.tasks.args(task);
  base.dot = 0;
  base.answer = {};
  base.solutionsTaken = 0;
  base.hasPassedGuard = false;
  if (!base.episode &&
      (tactics.order == Order::ShortTasks ||
       (tactics.order == Order::ShortDetours && rules.hierarchy.wanders(schema)))) {
    base.episode = agenda.startEpisode();
    episodeStarts.push_back(base.at);
  }

  ArrayRef<Rule *> methods = rules.of(schema);
  SmallVector<Rule *, 8> reordered;
  if (tactics.seed || tactics.prefersLongMethods) {
    reordered.assign(methods.begin(), methods.end());
    methods = reordered;
  }
  if (tactics.seed)
    random.shuffle(reordered);
  if (tactics.prefersLongMethods)
    llvm::stable_sort(reordered,
                      [](Rule *a, Rule *b) { return a->steps.size() > b->steps.size(); });
  Objects binding;
  world.work += methods.size();
  for (Rule *rule : llvm::reverse(methods)) {
    binding.assign(rule->method->arity, ObjectId());
    base.rule = rule;
    if (!world.types.unify(*rule->method, rule->method->head.args, args, binding.data()))
      continue;
    if (base.episode && tactics.shortcuts && tactics.shortcuts->isTurn(rule->id))
      pushIteration(base, binding);
    else
      push(base, binding);
  }
  if (tactics.guide)
    for (NodeIndex node : llvm::reverse(tactics.guide->suggest(task, base.guideCursor)))
      pushSuggestion(node, base);
}

/// A method that goes round a loop: as it is, and with the binding of each of its shortcuts.
void Chart::pushIteration(const Item &base, ArrayRef<ObjectId> binding) {
  ArrayRef<Shortcuts::Shortcut> shortcuts = tactics.shortcuts->of(base.rule->id);
  Item iteration = base;
  iteration.cost += tactics.order == Order::BestFirst ? 0 : tuning::LoopIterationCost;
  if (llvm::none_of(shortcuts, [](const auto &each) { return each.empty(); }))
    push(iteration, binding);
  for (const Shortcuts::Shortcut &shortcut : shortcuts) {
    Objects aimed(binding);
    if (llvm::all_of(shortcut, [&](auto link) {
          return world.types.unify(base.method(), Term(link.first),
                                   link.second.valueIn(aimed.data()), aimed.data());
        }))
      push(base, aimed);
  }
}

/// The method of one of the guide's nodes, with the binding that it has there.
void Chart::pushSuggestion(NodeIndex node, Item base) {
  const Plan &plan = tactics.guide->plan;
  base.rule = rules.of(plan.nodes[node].method);
  base.guideCursor = node + 1;
  if (base.rule)
    push(base, bindMethod(model, world.types, plan, node));
}

bool Chart::complete(ItemId id) {
  const Item &done = items[id];
  Call &entry = calls[done.call];
  GroundTaskId task = entry.task;
  if (!entry.isGround) {
    const TaskCall &head = done.method().head;
    Objects args = valuesIn(head.args, bindingOf(done));
    assert(!llvm::is_contained(args, ObjectId()) && "the last guard binds the task's arguments");
    if (!world.types.fits(model.tasks[head.task], args))
      return false;
    task = workspace.tasks.intern(head.task, args);
  }
  if (!isFirst(Once::Answer, {task.index, done.call.index, done.at.word()}))
    return false;

  if (done.call == RootCall) {
    if (done.at.isInPrefix() ||
        (space.needsGoal && !workspace.interpreter.goalHolds(enter(done.at))))
      return false;
    found = {id, done.at.state(), done.cost, {}};
    return true;
  }
  entry.newestAnswer = answers.add({id, task, entry.newestAnswer});
  for (ConsumerId each = entry.newestConsumer; each; each = consumers[each].older)
    resume(consumers[each].item, entry.newestAnswer);
  return false;
}

void Chart::resume(ItemId consumer, AnswerId answer) {
  Item next = items[consumer];
  const Item &done = items[answers[answer].item];
  GroundTaskId task = answers[answer].task;
  assert(workspace.tasks.head(task) == next.nextSubtask().task && done.subtasksLeft() == 0);
  Objects binding(ArrayRef(bindingOf(next), next.method().arity));
  if (!calls[done.call].isGround && !world.types.unify(next.method(), next.nextSubtask().args,
                                                       workspace.tasks.args(task), binding.data()))
    return;
  next.at = done.at;
  next.cost += tactics.carriedShare * (done.cost - calls[done.call].costAtStart);
  next.answer = answer;
  pushSuccessor(consumer, next, binding, task);
}

Plan Chart::extractPlan() {
  assert(!found.openTask);
  Plan plan;
  plan.nodes = extractTree();
  plan.tasks = workspace.tasks;
  plan.linkSubtrees(model);
  plan.listActions();
  return plan;
}

/// Walking the links backwards yields the nodes in reverse preorder.
std::vector<PlanNode> Chart::extractTree() {
  auto nextTaskOf = [&](ItemId id) {
    const TaskCall &subtask = items[id].nextSubtask();
    return workspace.tasks.intern(subtask.task, valuesIn(subtask.args, bindingOf(items[id])));
  };
  std::vector<PlanNode> nodes;
  std::vector<Answer> pending = {{found.item, {}, {}}};
  while (!pending.empty()) {
    const Item &item = items[pending.back().item];
    pending.back().item = item.parent;
    if (item.dot == 0 && item.parent) {
      nodes.push_back(PlanNode::of(nextTaskOf(item.parent), item.rule->id));
    } else if (item.dot == 0) {
      nodes.push_back(PlanNode::of(pending.back().task, item.rule->id));
      pending.pop_back();
    } else if (item.answer) {
      pending.push_back(answers[item.answer]);
    } else {
      nodes.push_back(PlanNode::of(nextTaskOf(item.parent)));
    }
  }
  std::reverse(nodes.begin(), nodes.end());
  return nodes;
}

} // namespace hddl
