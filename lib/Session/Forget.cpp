// Chooses the tasks that stay, then the actions, and rewrites the events around those.
#include "Session/Forget.h"

#include "Execution/History.h"

namespace hddl {
namespace {

/// By number. Besides the open and the lacking tasks, those stay that bind a parameter of the
/// network, and those that a task which stays was put before.
std::vector<bool> chooseTasks(const Situation &whole, ArrayRef<uint32_t> planned,
                              const InitialTasks &tasks) {
  std::vector<bool> stays(tasks.size());
  for (uint32_t number = 0; number < tasks.size(); ++number)
    stays[number] = !tasks[number].isCancelled();
  for (auto [child, number] : llvm::zip_equal(whole.plan.children(0), planned))
    stays[number] =
        !whole.progress().isFinished(child) ||
        (whole.executed() != 0 && whole.readings().spans.last[child] == whole.executed()) ||
        llvm::any_of(tasks[number].call.args, std::mem_fn(&Term::isVariable));
  for (uint32_t number = tasks.size(); number-- > 0;)
    if (stays[number] && tasks[number].putBefore != None)
      stays[tasks[number].putBefore] = true;
  return stays;
}

/// Gives `excerpt` the nodes and actions that stay. Returns, for each position of `plan`, how many
/// of these actions precede it.
std::vector<uint32_t> copyPlan(const Plan &plan, ArrayRef<NodeIndex> staying, Plan &excerpt) {
  excerpt.tasks = plan.tasks;
  excerpt.nodes = {plan.nodes.front()};
  excerpt.nodes.front().method = RootMethod;
  for (NodeIndex child : staying)
    llvm::append_range(excerpt.nodes, plan.subtree(child));
  // The action before a restart stays to show that the tasks above it have begun.
  std::vector<bool> stays(plan.actions.size());
  for (const PlanNode &node : excerpt.nodes)
    if (node.isAction())
      stays[node.start] = true;
    else if (node.restart != None && node.restart != 0)
      stays[node.restart - 1] = true;
  std::vector<uint32_t> positions = {0};
  for (auto [position, action] : llvm::enumerate(plan.actions)) {
    if (stays[position])
      excerpt.actions.push_back(action);
    positions.push_back(excerpt.actions.size());
  }
  for (PlanNode &node : excerpt.nodes) {
    node.start = positions[node.start];
    node.restart = node.restart == None ? None : positions[node.restart];
  }
  return positions;
}

/// The edits that still matter, at their new positions. `newNumbers` has `None` for a task that was
/// added and does not stay.
std::vector<Event> copyEdits(const Model &problem, ArrayRef<Event> events,
                             const std::vector<bool> &stays, ArrayRef<uint32_t> newNumbers,
                             ArrayRef<uint32_t> positions) {
  std::vector<Event> edits;
  for (uint32_t number = 0; number < problem.network.subtasks.size(); ++number)
    if (!stays[number])
      edits.emplace_back(0, Cancellation{number});

  Bans bans;
  std::optional<Event> goal;
  for (Event event : events) {
    event.after = positions[event.after];
    auto keepIfTaskStays = [&] {
      if (!stays[event.editedTask()])
        return;
      event.target() = event.target() == None ? None : newNumbers[event.target()];
      edits.push_back(event);
    };
    event.match(
        ignore<Disturbance, FailedAction, UnplannedAction>, [&](const Ban &) { bans.apply(event); },
        [&](const LiftedBan &) { bans.apply(event); },
        [&](const NewObjects &) { edits.push_back(event); },
        [&](const NewTask &) { keepIfTaskStays(); },
        [&](const Cancellation &) { keepIfTaskStays(); }, [&](const NewGoal &) { goal = event; });
  }
  llvm::append_range(edits, llvm::make_pointee_range(bans.all()));
  if (goal)
    edits.push_back(std::move(*goal));
  return edits;
}

/// Before each action that stays, and at the end, a disturbance restores the state that was.
void addChanges(const Model &problem, const Situation &whole, ArrayRef<uint32_t> positions,
                std::vector<Event> &events) {
  const Plan &plan = whole.plan;
  const Execution &execution = whole.execution;
  Interpreter &interpreter = whole.interpreter();
  World &world = interpreter.world;
  History &history = whole.history();
  StateId reached = world.initialState();
  for (uint32_t position = 0; position <= execution.executed; ++position) {
    if (position < execution.executed && positions[position + 1] == positions[position])
      continue;
    Effect change = world.netChange(reached, history.states[position]);
    llvm::erase_if(change.changes, [&](const Change &each) {
      return each.is<Literal>() && !problem.predicates.contains(each.as<Literal>()->predicate);
    });
    if (!change.isEmpty())
      events.push_back(Event::disturbance(positions[position], std::move(change)));
    if (position == execution.executed)
      break;
    GroundTaskId task = plan.actions[position].task;
    interpreter.run(plan.tasks, task);
    reached = world.save();
  }
}

} // namespace

Excerpt forgetFinished(const Model &problem, const Situation &whole, ArrayRef<Event> events,
                       const InitialTasks &initialTasks) {
  const Plan &plan = whole.plan;
  std::vector<uint32_t> numbers = whole.initialTaskNumbers();
  std::vector<bool> stays = chooseTasks(whole, numbers, initialTasks);
  std::vector<uint32_t> newNumbers;
  for (uint32_t number = 0, count = 0; number < stays.size(); ++number)
    newNumbers.push_back(stays[number] || number < problem.network.subtasks.size() ? count++
                                                                                   : None);

  // What overtook a task that stays may be forgotten, so the record has to say that it is past.
  Excerpt excerpt;
  RootRecord &record = excerpt.plan.record.emplace();
  std::vector<NodeIndex> staying;
  for (auto [child, number] : llvm::zip_equal(plan.children(0), numbers))
    if (stays[number]) {
      staying.push_back(child);
      record.numbers.push_back(newNumbers[number]);
      record.isPast.push_back(whole.progress().isFinished(child));
    }
  std::vector<uint32_t> positions = copyPlan(plan, staying, excerpt.plan);
  excerpt.plan.linkSubtrees(whole.model);
  excerpt.plan.deriveStarts();
  excerpt.plan.reservedLabels = plan.firstUnusedLabel();
  excerpt.plan.forgotten = plan.forgotten + plan.actions.size() - excerpt.plan.actions.size();

  Execution &execution = excerpt.execution;
  execution.name = whole.execution.name;
  execution.executed = positions[whole.execution.executed];
  execution.events = copyEdits(problem, events, stays, newNumbers, positions);
  addChanges(problem, whole, positions, execution.events);
  llvm::stable_sort(execution.events,
                    [](const Event &a, const Event &b) { return a.after < b.after; });
  return excerpt;
}

} // namespace hddl
