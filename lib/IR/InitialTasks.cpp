// Only direct orderings are kept, so that a long chain of orders takes linear space.
#include "IR/InitialTasks.h"

#include "IR/Execution.h"
#include "Support/Memory.h"

namespace hddl {

InitialTasks::InitialTasks(const Method &network) : entries(network.subtasks.size()) {
  Neighbours neighbours(network);
  for (auto [slot, call] : llvm::enumerate(network.subtasks)) {
    entries[call.number].call = call;
    for (uint32_t earlier : neighbours.earlier[slot])
      entries[call.number].earlier.push_back(network.subtasks[earlier].number);
    if (neighbours.later[slot].empty())
      last.push_back(call.number);
    if (llvm::any_of(call.args, std::mem_fn(&Term::isVariable)))
      calledWithVariables.insert(call.task);
  }
  for (const TaskCall &call : network.subtasks)
    standingByKey.emplace(keyOf(call), call.number);
}

void InitialTasks::apply(Event &event) {
  if (const auto *cancellation = event.as<Cancellation>()) {
    Entry &entry = entries[cancellation->number];
    assert(!entry.isCancelled());
    standingByKey.erase({keyOf(entry.call), cancellation->number});
    entry.cancelledAt = event.after;
    return;
  }
  auto &[task, before, isUnordered] = *event.as<NewTask>();
  assert(before == None || (before < entries.size() && !entries[before].isCancelled()));
  uint32_t number = task.number = entries.size();
  task.release = event.after;
  Entry entry{task, {}, before};
  if (before != None)
    entry.earlier = entries[before].earlier;
  else if (!isUnordered)
    entry.earlier.assign(last.begin(), last.end());
  makeRoom(last);
  makeRoom(entries);
  standingByKey.emplace(keyOf(task), number);

  // Nothing can fail from here on.
  entries.push_back(std::move(entry));
  if (before != None) {
    entries[before].earlier = {number};
    return;
  }
  if (!isUnordered)
    last.clear();
  last.push_back(number);
}

uint64_t InitialTasks::keyOf(TaskId task, ArrayRef<ObjectId> args) const {
  uint64_t key = mixHash(1, task.index);
  for (ObjectId arg : calledWithVariables.contains(task) ? ArrayRef<ObjectId>() : args)
    key = mixHash(key, arg.index);
  return mixHash(key, 0);
}

uint64_t InitialTasks::keyOf(const TaskCall &call) const {
  return keyOf(call.task,
               calledWithVariables.contains(call.task) ? Objects() : valuesIn(call.args, nullptr));
}

std::vector<uint64_t> InitialTasks::keys() const {
  auto all = llvm::map_range(entries, [&](const Entry &entry) { return keyOf(entry.call); });
  return {all.begin(), all.end()};
}

SmallVector<uint32_t> InitialTasks::candidatesFor(const TaskCall &call, uint32_t first) const {
  uint64_t key = keyOf(call);
  return llvm::to_vector_of<uint32_t>(llvm::make_second_range(llvm::make_range(
      standingByKey.lower_bound({key, first}), standingByKey.lower_bound({key, None}))));
}

std::vector<uint32_t> InitialTasks::inOrder() const {
  Orderings pairs;
  for (const Entry &entry : entries)
    for (uint32_t earlier : entry.earlier)
      pairs.emplace_back(earlier, entry.call.number);
  return sortTopologically(entries.size(), pairs);
}

Method InitialTasks::networkWithout(const Method &network,
                                    const std::vector<bool> &isMissing) const {
  Method result{Schema(network), {}, network.precondition, network.constraints};
  result.isTotallyOrdered = false;
  result.isEdited = true;
  // By number: the subtasks that what follows it has to wait for.
  std::vector<SmallVector<uint32_t, 2>> awaited(entries.size());
  for (uint32_t number : inOrder()) {
    const Entry &entry = entries[number];
    SmallVector<uint32_t, 2> &own = awaited[number];
    for (uint32_t earlier : entry.earlier)
      own.append(awaited[earlier]);
    llvm::sort(own);
    own.erase(llvm::unique(own), own.end());
    if (isMissing[number]) {
      if (entry.isCancelled())
        result.vacancies.push_back({entry.call.task, entry.call.release, entry.cancelledAt, own});
      continue;
    }
    uint32_t slot = result.subtasks.size();
    for (uint32_t earlier : own)
      result.orderings.emplace_back(earlier, slot);
    own = {slot};
    result.subtasks.push_back(entry.call);
  }
  llvm::sort(result.orderings);
  return result;
}

Method InitialTasks::latestNetwork(const Method &network) const {
  std::vector<bool> isMissing;
  isMissing.reserve(entries.size());
  for (const Entry &entry : entries)
    isMissing.push_back(entry.isCancelled());
  return networkWithout(network, isMissing);
}

void forgetEdits(Method &network) {
  if (!std::exchange(network.isEdited, false))
    return;
  network.vacancies.clear();
  for (TaskCall &subtask : network.subtasks) {
    subtask.release = 0;
    subtask.isTargeted = false;
  }
  network.setOrderings(network.orderingPairs());
}

} // namespace hddl
