// A state's balances follow from those of the state before it.
#include "Repair/Minimal/LiftedDistance.h"

#include "Repair/Labels.h"

namespace hddl {

void LiftedDistance::setUp() {
  const Plan &plan = situation.plan;
  const Execution &execution = situation.execution;
  bool rederives = kind == RepairKind::Rederived;
  if (rederives)
    workspace.emplace(situation.model, &execution, plan.tasks);
  else
    workspace.emplace(space.emplace(situation, kind).model, nullptr, plan.tasks);
  World &world = workspace->world;
  SearchSpace priced;
  priced.actionCost = [this](TaskId action, ArrayRef<ObjectId> args, const Writes &) {
    return spend(action, args);
  };
  priced.forfeit = [this](const Item &item) { return dropExpired(item); };
  StateId current = world.initialState();
  if (rederives) {
    current = history.emplace(workspace->interpreter, plan, execution).current();
    prefix = {ArrayRef(plan.actions).take_front(execution.executed), history->states};
    priced.prefix = &prefix;
  }

  world.restore(current);
  balances.emplace(world, plan, execution.executed);
  firstToken = world.facts().size();
  for (GroundTaskId action : balances->counts.ids()) {
    tokensFrom.push_back(world.facts().size());
    for (uint32_t left = balances->counts[action]; left > 0; --left) {
      world.addToken();
      owners.push_back(action);
    }
  }
  shifts = {{{}, balances->bound()}};
  shiftOf.resize(current.index + 1, None);
  shiftOf[current] = 0;
  lowerBound = balances->lost + shifts.front().bound;

  Rules &rules = workspace->rules(rederives);
  expiry.emplace(*workspace, rules, balances->counts, MethodId(situation.model.methods.size()));
  Tactics tactics{.order = Tactics::Order::BestFirst, .estimator = this};
  tactics.advisors = {&lookahead.emplace(*workspace, rules.hierarchy)};
  tactics.guide = &guide.emplace(plan);
  chart.emplace(*workspace, std::move(priced))
      .startAtRoot(rederives ? prefix.stateAt(0) : SearchState(current), tactics,
                   rederives ? 1 : std::max(1U, firstUnexecuted(plan, execution.executed)));
}

double LiftedDistance::spend(TaskId action, ArrayRef<ObjectId> args) {
  World &world = workspace->world;
  GroundTaskId task = workspace->tasks.find(action, args);
  for (uint32_t index = 0; tokensFrom.contains(task) && index < balances->counts[task]; ++index)
    if (FactId token(tokensFrom[task] + index); !world.state().contains(token)) {
      world.set(token, true);
      return 0;
    }
  return 1;
}

double LiftedDistance::dropExpired(const Item &item) {
  World &world = workspace->world;
  double dropped = 0;
  for (auto [dot, action] : expiry->at(*chart, item))
    for (uint32_t index = 0; index < balances->counts[action]; ++index, ++world.work)
      if (FactId token(tokensFrom[action] + index); !world.state().contains(token)) {
        world.set(token, true);
        ++dropped;
      }
  if (dropped != 0)
    noteShift(item.at.state(), world.save());
  return dropped;
}

void LiftedDistance::noteShift(StateId before, StateId state) {
  if (!shiftOf.contains(state))
    shiftOf.resize(state.index + 1, None);
  if (shiftOf[state] == None)
    shiftOf[state] = shiftAfter(before, state);
}

uint32_t LiftedDistance::shiftAfter(StateId before, StateId state) {
  World &world = workspace->world;
  world.restore(state);
  SmallVector<FactId> changed = world.difference(before, state);
  SmallVector<GroundTaskId> done;
  llvm::erase_if(changed, [&](FactId fact) {
    bool isToken = !world.facts().head(fact);
    if (isToken)
      done.push_back(owners[fact.index - firstToken]);
    return isToken;
  });
  uint32_t old = shiftOf[before];
  Balances::Entries entries = balances->shifted(shifts[old].entries, changed, done);
  world.work += 12 + entries.size();
  if (entries == shifts[old].entries)
    return old;
  uint32_t bound = balances->bound(entries);
  shifts.push_back({std::move(entries), bound});
  return shifts.size() - 1;
}

double LiftedDistance::estimate(const Chart &items, const Item &item) {
  StateId state = item.at.state();
  if (!state)
    return shifts.front().bound;
  if (item.dot != 0 && !item.answer) // It has run an action.
    noteShift(items[item.parent].at.state(), state);
  return item.cost + shifts[shiftOf[state]].bound;
}

Plan LiftedDistance::extractRepair() {
  Plan solution = chart->extractPlan();
  if (space)
    return space->decode(solution);
  labelRepair(situation.model, situation.plan, situation.executed(), solution);
  return solution;
}

Turn LiftedDistance::takeTurn(const TurnLimits &limits) {
  auto distance = static_cast<size_t>(limits.costBound);
  uint64_t before = workspace ? workspace->world.work : 0;
  if (!chart)
    setUp();
  World &world = workspace->world;
  uint64_t limit = world.work + options.search.slice;
  std::optional<Plan> repair;
  while (!repair && lowerBound < distance && world.work < limit) {
    SearchProgress progress = chart->run(limit, static_cast<double>(distance - balances->lost));
    if (progress == SearchProgress::Exhausted)
      lowerBound = distance;
    else if (const Item *latest = chart->latestItem())
      lowerBound =
          std::max(lowerBound, balances->lost + static_cast<size_t>(estimate(*chart, *latest)));
    if (progress != SearchProgress::Found)
      break;
    world.restore(chart->solution().state);
    world.work += owners.size() / 4;
    size_t dropped = llvm::count_if(llvm::seq<size_t>(owners.size()), [&](size_t index) {
      return !world.state().contains(FactId(firstToken + index));
    });
    if (balances->lost + dropped + static_cast<size_t>(chart->solution().cost) < distance)
      repair = extractRepair();
  }
  options.search.limits->steps += world.work - before;
  return {.work = world.work - before,
          .plan = std::move(repair),
          .lowerBound = static_cast<double>(lowerBound)};
}

} // namespace hddl
