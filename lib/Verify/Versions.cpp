// A version knows the first few edits: in the order in which they apply, or as they are written.
#include "Verify/Versions.h"

#include "Execution/Progress.h"
#include "IR/Printer.h"
#include "Verify/TreeCheck.h"

#include <array>
#include <set>

namespace hddl {
namespace {

/// Which places are missing, as one edit after another is taken back.
struct Rewinding {
  Rewinding(const InitialTasks &tasks, std::vector<const Event *> edits) : edits(std::move(edits)) {
    for (uint32_t place = 0; place < tasks.size(); ++place)
      isMissing.push_back(tasks[place].isCancelled());
    size = llvm::count(isMissing, false);
  }

  void takeBack(size_t edit) {
    uint32_t place = edits[edit]->call.place;
    if (edits[edit]->kind == Event::Kind::NewTask)
      unborn.insert(place);
    size -= isMissing[place] ? 0 : 1;
    isMissing[place] = unborn.contains(place);
    size += isMissing[place] ? 0 : 1;
  }

  std::vector<const Event *> edits;
  std::set<uint32_t> unborn; ///< The new tasks that have been taken back.
  std::vector<bool> isMissing;
  size_t size = 0;
};

Method networkOf(const Model &model, const InitialTasks &tasks, const Rewinding &rewinding,
                 size_t known) {
  Method network = tasks.networkWithout(model.network, rewinding.isMissing);
  std::set<uint32_t> targets;
  for (const Event *unknown : llvm::drop_begin(rewinding.edits, known))
    targets.insert(unknown->target);
  for (TaskCall &subtask : network.subtasks)
    subtask.isTargeted = targets.contains(subtask.place);
  return network;
}

std::optional<Fault> checkTargets(const Model &model, const TypeIndex &types,
                                  const Execution &execution, const Plan &plan) {
  const std::vector<TaskCall> &subtasks = model.outdatedNetwork.subtasks;
  std::vector<uint32_t> slotOf(execution.initialTasks->size(), None);
  for (auto [slot, subtask] : llvm::enumerate(subtasks))
    slotOf[subtask.place] = slot;
  Readings tree(model, types, plan);
  SmallVector<NodeIndex, 8> children = plan.children(0);
  for (const Event &event : execution.events) {
    if (event.kind != Event::Kind::NewTask || event.target == None ||
        slotOf[event.call.place] != None || slotOf[event.target] == None ||
        (*execution.initialTasks)[event.call.place].isCancelled())
      continue;
    Progress progress(tree, event.after);
    Readings::All all = tree.all(0);
    auto isTargetPast = [&](const Reading &reading) {
      return progress.isPast(
          children[llvm::find(reading.slots, slotOf[event.target]) - reading.slots.begin()]);
    };
    if (all.isComplete && llvm::all_of(all.readings, isTargetPast))
      return Fault{event.range, "nothing can go before " +
                                    spell(model, model.network, subtasks[slotOf[event.target]]) +
                                    ", which has begun after " + counted(event.after, "action")};
  }
  return std::nullopt;
}

} // namespace

bool forEachVersion(const Model &model, const Execution &execution, std::optional<size_t> size,
                    function_ref<bool(Method, bool)> visit) {
  if ((!size || size == model.network.subtasks.size()) && visit(model.network, true))
    return true;
  if (!execution.initialTasks)
    return false;
  const InitialTasks &tasks = *execution.initialTasks;
  std::vector<const Event *> edits;
  for (const Event &event : execution.events)
    if (event.editsTasks())
      edits.push_back(&event);
  std::array orders = {Rewinding(tasks, edits), Rewinding(tasks, edits)};
  llvm::stable_sort(orders[1].edits, [](const Event *a, const Event *b) {
    return std::less()(a->range.Start.getPointer(), b->range.Start.getPointer());
  });
  std::set<std::vector<bool>> seen = {orders[0].isMissing};
  for (size_t known = edits.size(); known-- > 0;)
    for (Rewinding &order : orders) {
      order.takeBack(known);
      if ((!size || size == order.size) && seen.insert(order.isMissing).second &&
          visit(networkOf(model, tasks, order, known), false))
        return true;
    }
  return false;
}

std::optional<Fault> fitToVersion(Model &model, const Execution &execution, Plan &plan) {
  TypeIndex types(model);
  if (plan.isFlat() || !execution.initialTasks)
    return checkTree(model, types, plan);
  std::optional<Fault> firstFault;
  auto fits = [&](Method version, bool isLatest) {
    plan.nodes[0].method = isLatest ? RootMethod : OutdatedRoot;
    model.outdatedNetwork = isLatest ? Method() : std::move(version);
    std::optional<Fault> fault = checkTree(model, types, plan);
    if (!firstFault)
      firstFault = fault;
    return !fault;
  };
  if (!forEachVersion(model, execution, plan.children(0).size(), fits))
    return firstFault ? firstFault : checkTree(model, types, plan);
  return plan.isOutdated() ? checkTargets(model, types, execution, plan) : std::nullopt;
}

} // namespace hddl
