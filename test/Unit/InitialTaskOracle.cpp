// The oracle's own account of the events that add and cancel tasks.
#include "InterleavingOracle.h"

namespace hddl::test {

std::vector<InterleavingOracle::InitialTask> InterleavingOracle::initialTasks() const {
  const std::vector<TaskCall> &written = model.network.subtasks;
  std::vector<InitialTask> tasks(written.size());
  Network ordered(written.size());
  order(model.network, ordered);
  for (auto [call, item] : llvm::zip_equal(written, ordered)) {
    tasks[call.number].call = call;
    for (size_t earlier : item.before)
      tasks[call.number].before.insert(written[earlier].number);
  }
  size_t edits = 0;
  for (const Event &event : execution ? execution->events : std::vector<Event>()) {
    bool isKnown = event.editsTasks() && edits++ < knownEdits;
    if (const auto *cancelled = event.as<Cancellation>()) {
      tasks[cancelled->number].cancelledAt = event.after;
      tasks[cancelled->number].isPlanned &= !isKnown;
    }
    const auto *order = event.as<NewTask>();
    if (!order)
      continue;
    InitialTask added{order->task, {}, event.after, None, isKnown};
    for (size_t place = 0; place < tasks.size(); ++place)
      if (order->before == None ? !order->isUnordered : tasks[order->before].before.contains(place))
        added.before.insert(place);
    for (size_t place = 0; place < tasks.size(); ++place)
      if (place == order->before || tasks[place].before.contains(order->before))
        tasks[place].before.insert(tasks.size());
    tasks.push_back(std::move(added));
  }
  return tasks;
}

InterleavingOracle::Network InterleavingOracle::networkOf(ArrayRef<InitialTask> tasks,
                                                          const std::vector<size_t> &chosen,
                                                          const Binding &binding) {
  Network network;
  for (size_t place : chosen) {
    const InitialTask &task = tasks[place];
    Item &item = network.emplace_back(
        Item{ground(task.call.task.index, task.call.args, binding), None, {}, task.release});
    for (auto [index, other] : llvm::enumerate(chosen))
      if (task.before.contains(other))
        item.before.insert(index);
  }
  return network;
}

/// In the order of their places, by the first permutation that fits.
InterleavingOracle::Network InterleavingOracle::plannedTasks() const {
  std::vector<InitialTask> tasks = initialTasks();
  std::vector<size_t> chosen;
  for (auto [place, task] : llvm::enumerate(tasks))
    if (task.isPlanned)
      chosen.push_back(place);
  auto children = plan->children(0);
  do {
    for (const Binding &binding : bindings(model.network, model.network.parameterTerms(), {})) {
      Network parts = networkOf(tasks, chosen, binding);
      for (auto [part, child] : llvm::zip_equal(parts, children))
        part.old = child;
      if (llvm::all_of(parts, [&](const Item &part) {
            return part.task == atomOf(plan->tasks, plan->nodes[part.old].task) &&
                   part.release <= firstAction(part.old) &&
                   llvm::all_of(part.before, [&](size_t other) {
                     return parts[other].old < part.old &&
                            endOfActions(parts[other].old) <= firstAction(part.old);
                   });
          }))
        return parts;
    }
  } while (std::ranges::next_permutation(children).found);
  throw std::logic_error("the plan does not have the initial tasks that it is said to have");
}

InterleavingOracle::Network InterleavingOracle::resumedTasks() const {
  std::vector<InitialTask> tasks = initialTasks();
  Network planned = plannedTasks(), network;
  std::vector<size_t> chosen;
  auto old = planned.begin();
  for (auto [place, task] : llvm::enumerate(tasks)) {
    Item item = task.isPlanned ? *old++ : Item();
    if (task.cancelledAt != None)
      continue;
    chosen.push_back(place);
    network.push_back(
        {task.isPlanned ? item.task : ground(task.call.task.index, task.call.args, {}),
         item.old,
         {}});
  }
  for (auto [item, place] : llvm::zip_equal(network, chosen))
    for (auto [index, other] : llvm::enumerate(chosen))
      if (tasks[place].before.contains(other)) {
        item.before.insert(index);
        item.followsNew |= !tasks[other].isPlanned;
      }
  return network;
}

/// What precedes a cancelled task is over, if an abandoned action may have been that task's.
void InterleavingOracle::markBeforeCancelled() {
  std::vector<InitialTask> tasks = initialTasks();
  Network planned = plannedTasks();
  for (const InitialTask &cancelled : tasks) {
    if (cancelled.isPlanned || cancelled.cancelledAt == None)
      continue;
    std::vector<uint32_t> earlier;
    uint32_t ready = plan->nodes[0].restart == None ? 0 : plan->nodes[0].restart;
    auto old = planned.begin();
    for (auto [place, task] : llvm::enumerate(tasks))
      if (uint32_t node = task.isPlanned ? old++->old : None;
          task.isPlanned && cancelled.before.contains(place)) {
        earlier.push_back(node);
        ready = std::max(ready, endOfActions(node));
      }
    if (llvm::any_of(plan->abandonedActions(), [&](uint32_t position) {
          return ready <= position && position < cancelled.cancelledAt;
        }))
      for (uint32_t node : earlier)
        markPast(node, true);
  }
}

} // namespace hddl::test
