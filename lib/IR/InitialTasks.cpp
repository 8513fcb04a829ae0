// Only direct orderings are kept, so that a long chain of orders takes linear space.
#include "IR/InitialTasks.h"

#include "IR/Execution.h"
#include "Support/Memory.h"

namespace hddl {

InitialTasks::InitialTasks(const Method &network)
    : entries(network.subtasks.size()), written(entries.size()) {
  Neighbours neighbours(network);
  for (auto [slot, call] : llvm::enumerate(network.subtasks)) {
    entries[call.place].call = call;
    for (uint32_t earlier : neighbours.earlier[slot])
      entries[call.place].earlier.push_back(network.subtasks[earlier].place);
    if (neighbours.later[slot].empty())
      last.push_back(call.place);
  }
}

void InitialTasks::apply(Event &event) {
  assert(event.editsTasks());
  if (event.kind == Event::Kind::Cancel) {
    event.call = entries[event.target].call;
    entries[event.target].cancelledAt = event.after;
    return;
  }
  uint32_t place = event.call.place = entries.size();
  event.call.release = event.after;
  Entry entry{event.call};
  if (event.target != None)
    entry.earlier = entries[event.target].earlier;
  else if (!event.isUnordered)
    entry.earlier.assign(last.begin(), last.end());
  makeRoom(last);
  entries.push_back(std::move(entry));
  if (event.target != None) {
    entries[event.target].earlier = {place};
    return;
  }
  if (!event.isUnordered)
    last.clear();
  last.push_back(place);
}

std::vector<uint32_t> InitialTasks::inOrder() const {
  std::vector<std::pair<unsigned, unsigned>> pairs;
  for (const Entry &entry : entries)
    for (uint32_t earlier : entry.earlier)
      pairs.emplace_back(earlier, entry.call.place);
  return sortTopologically(entries.size(), pairs);
}

Method InitialTasks::networkWithout(const Method &network,
                                    const std::vector<bool> &isMissing) const {
  Method result{Schema(network), {}, network.precondition, network.constraints};
  result.isTotallyOrdered = false;
  result.isEdited = true;
  // By place: the subtasks that what follows it has to wait for.
  std::vector<SmallVector<uint32_t, 2>> awaited(entries.size());
  for (uint32_t place : inOrder()) {
    const Entry &entry = entries[place];
    SmallVector<uint32_t, 2> &own = awaited[place];
    for (uint32_t earlier : entry.earlier)
      own.append(awaited[earlier]);
    llvm::sort(own);
    own.erase(llvm::unique(own), own.end());
    if (isMissing[place]) {
      if (entry.isCancelled())
        result.vacancies.push_back({entry.cancelledAt, own});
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
