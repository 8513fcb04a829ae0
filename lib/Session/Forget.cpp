// Chooses the tasks that stay, then the actions, and rewrites the events around those.
#include "Session/Forget.h"

#include "Execution/History.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {
namespace {

using EventKind = Event::Kind;

/// By place. Besides the open and the lacking tasks, those stay that bind a parameter of the
/// network, and those that a task which stays was put before.
std::vector<bool> chooseTasks(ArrayRef<Event> events, const InitialTasks &tasks,
                              const RunTree &tree) {
  std::vector<bool> stays(tasks.size());
  for (uint32_t place = 0; place < tasks.size(); ++place)
    stays[place] = tree.initialTask(place)
                       ? llvm::any_of(tasks[place].call.args, std::mem_fn(&Term::isVariable))
                       : !tasks[place].isCancelled();
  for (RunNodeId child : tree[RunTree::Root].open)
    stays[tree[child].slot] = true;
  for (const Event &event : llvm::reverse(events))
    if (event.kind == EventKind::NewTask && stays[event.call.place] && event.target != None)
      stays[event.target] = true;
  return stays;
}

/// Gives `excerpt` the nodes and actions that stay. Returns, for each position of `plan`, how many
/// of these actions precede it.
std::vector<uint32_t> copyPlan(const Plan &plan, const llvm::DenseSet<uint32_t> &stayingLabels,
                               Plan &excerpt) {
  excerpt.tasks = plan.tasks;
  excerpt.nodes = {plan.nodes.front()};
  excerpt.nodes.front().method = RootMethod;
  for (NodeIndex child : plan.children(0))
    if (stayingLabels.contains(plan.nodes[child].label))
      excerpt.nodes.insert(excerpt.nodes.end(), plan.nodes.begin() + child,
                           plan.nodes.begin() + plan.nodes[child].end);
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

/// The edits that still matter, at their new positions.
std::vector<Event> copyEdits(const Model &problem, ArrayRef<Event> events,
                             const std::vector<bool> &stays, ArrayRef<uint32_t> positions) {
  std::vector<Event> edits;
  std::vector<uint32_t> newPlaces(stays.size(), None);
  uint32_t count = problem.network.subtasks.size();
  for (uint32_t place = 0; place < count; ++place)
    if (newPlaces[place] = place; !stays[place])
      edits.push_back({.kind = EventKind::Cancel, .target = place});
  Bans bans;
  std::optional<Event> goal;
  for (Event event : events) {
    event.after = positions[event.after];
    bans.apply(event);
    if (event.kind == EventKind::NewGoal) {
      goal = std::move(event);
    } else if (event.kind == EventKind::NewObjects) {
      edits.push_back(std::move(event));
    } else if (event.editsTasks() && stays[event.call.place]) {
      if (event.kind == EventKind::NewTask)
        newPlaces[event.call.place] = count++;
      event.target = event.target == None ? None : newPlaces[event.target];
      edits.push_back(std::move(event));
    }
  }
  llvm::append_range(edits, bans.all);
  if (goal)
    edits.push_back(std::move(*goal));
  return edits;
}

/// Before each action that stays, and at the end, a disturbance restores the state that was.
void addChanges(const Model &problem, const Inputs &whole, ArrayRef<uint32_t> positions,
                std::vector<Event> &events) {
  const Plan &plan = *whole.plan;
  const Execution &execution = *whole.execution;
  TypeIndex types(whole.model);
  Interpreter interpreter(whole.model, types, &execution);
  World &world = interpreter.world;
  History history(interpreter, plan, execution);
  StateId reached = world.initialState();
  for (uint32_t position = 0; position <= execution.executed; ++position) {
    if (position < execution.executed && positions[position + 1] == positions[position])
      continue;
    Effect change = world.netChange(reached, history.states[position]);
    llvm::erase_if(change.literals, [&](const Literal &literal) {
      return !problem.predicates.contains(literal.predicate);
    });
    if (!change.isEmpty())
      events.push_back({{}, positions[position], {std::move(change)}});
    if (position == execution.executed)
      break;
    GroundTaskId task = plan.actions[position].task;
    interpreter.run(plan.tasks.head(task), plan.tasks.args(task));
    reached = world.save();
  }
}

} // namespace

Excerpt forgetFinished(const Model &problem, const Inputs &whole, ArrayRef<Event> events,
                       const InitialTasks &initialTasks, const RunTree &tree) {
  const Plan &plan = *whole.plan;
  std::vector<bool> stays = chooseTasks(events, initialTasks, tree);
  llvm::DenseSet<uint32_t> labels;
  for (uint32_t place = 0; place < stays.size(); ++place)
    if (stays[place] && tree.initialTask(place))
      labels.insert(tree[tree.initialTask(place)].label);

  Excerpt excerpt;
  std::vector<uint32_t> positions = copyPlan(plan, labels, excerpt.plan);
  excerpt.plan.linkSubtrees(whole.model);
  excerpt.plan.deriveStarts();
  excerpt.plan.reservedLabels = plan.firstUnusedLabel();
  excerpt.plan.forgotten = plan.forgotten + plan.actions.size() - excerpt.plan.actions.size();

  Execution &execution = excerpt.execution;
  execution.name = whole.execution->name;
  execution.executed = positions[whole.execution->executed];
  execution.events = copyEdits(problem, events, stays, positions);
  addChanges(problem, whole, positions, execution.events);
  llvm::stable_sort(execution.events,
                    [](const Event &a, const Event &b) { return a.after < b.after; });
  return excerpt;
}

} // namespace hddl
