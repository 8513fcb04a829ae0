// Deadlines are found on first use, for as long as that takes a small share of the work.
#include "Repair/Minimal/Expiry.h"

#include "Support/Tuning.h"

namespace hddl {

using Deadline = Expiry::Deadline;

/// Of sorted deadlines, those from `first` up to and including `last`.
static ArrayRef<Deadline> dueBetween(ArrayRef<Deadline> all, uint32_t first, uint32_t last) {
  return {llvm::partition_point(all, [&](Deadline each) { return each.dot < first; }),
          llvm::partition_point(all, [&](Deadline each) { return each.dot <= last; })};
}

ArrayRef<Deadline> Expiry::at(const Chart &chart, const Item &item) {
  if (const Item *caller = chart.firstCaller(item))
    return dueBetween(inCallee(*caller, *item.rule, chart.bindingOf(item)), 0, item.dot);
  bool isFirst = item.dot == 0 || chart[item.parent].at.isInPrefix();
  return dueBetween(inNetwork(*item.rule), isFirst ? 0 : item.dot, item.dot);
}

ArrayRef<Deadline> Expiry::inNetwork(const Rule &rule) {
  // The last task of the network is done by a tail call. Looking into its methods does not pay.
  if (rule.id < firstHelper)
    return {};
  return lookUp(rule, {}, {}, [&] {
    std::vector<Deadline> all;
    for (GroundTaskId action : counts.ids())
      if (counts[action] != 0)
        all.push_back({0, action});
    return all;
  });
}

/// Only of the actions for which the call is the last chance.
ArrayRef<Deadline> Expiry::inCallee(const Item &caller, const Rule &rule, const ObjectId *binding) {
  ArrayRef<Deadline> due = dueBetween(inNetwork(*caller.rule), caller.dot + 1, caller.dot + 1);
  if (due.empty())
    return {};
  Objects key = {ObjectId(caller.rule->id.index), ObjectId(caller.dot)};
  key.append(binding, binding + rule.method->arity);
  return lookUp(rule, key, {binding, rule.method->arity}, [&] { return due.vec(); });
}

ArrayRef<Deadline> Expiry::lookUp(const Rule &rule, ArrayRef<ObjectId> key,
                                  ArrayRef<ObjectId> parameters,
                                  function_ref<std::vector<Deadline>()> listActions) {
  uint64_t &work = workspace.world.work;
  work += 4;
  if (KeyId id = keys.find(rule.id, key))
    return known[id];
  if (spent > tuning::ExpiryFreeWork + work / tuning::ExpiryWorkDivisor)
    return {};
  uint64_t before = work;
  std::vector<Deadline> deadlines = listActions();
  producers.analyse(*rule.method, bindingFor(*rule.method, parameters).data());
  for (auto &[dot, action] : deadlines)
    dot = producers.deadlineOf(workspace.tasks.head(action), workspace.tasks.args(action));
  llvm::sort(deadlines);
  spent += work - before;
  keys.intern(rule.id, key);
  return known.emplace_back(std::move(deadlines));
}

} // namespace hddl
