// A version knows the first few edits: in the order in which they apply, or as they are written.
#include "Verify/Versions.h"

#include "Execution/Progress.h"
#include "IR/Printer.h"
#include "Verify/TreeCheck.h"

#include <array>
#include <set>

namespace hddl {
namespace {

/// Which tasks are missing, as one edit after another is taken back.
struct Rewinding {
  Rewinding(const InitialTasks &tasks, ArrayRef<uint64_t> keys, std::vector<const Event *> edits)
      : keys(keys), edits(std::move(edits)), isMissing(tasks.size(), true), isUnborn(tasks.size()) {
    for (uint32_t number = 0; number < tasks.size(); ++number)
      setMissing(number, tasks[number].isCancelled());
  }

  void takeBack(size_t edit) {
    uint32_t number = edits[edit]->editedTask();
    isUnborn[number] = isUnborn[number] || edits[edit]->is<NewTask>();
    setMissing(number, isUnborn[number]);
  }

  void setMissing(uint32_t number, bool value) {
    if (isMissing[number] != value)
      keySum += value ? -keys[number] : keys[number];
    isMissing[number] = value;
  }

  ArrayRef<uint64_t> keys;
  std::vector<const Event *> edits;
  std::vector<bool> isMissing;
  std::vector<bool> isUnborn; ///< Of the new tasks that have been taken back.
  /// Of the tasks that are there. It rules out most versions without a look at their tasks.
  uint64_t keySum = 0;
};

Method networkOf(const Model &model, const InitialTasks &tasks, const Rewinding &rewinding,
                 size_t known) {
  Method network = tasks.networkWithout(model.network, rewinding.isMissing);
  std::set<uint32_t> targets;
  for (const Event *unknown : llvm::drop_begin(rewinding.edits, known))
    targets.insert(unknown->target());
  for (TaskCall &subtask : network.subtasks)
    subtask.isTargeted = targets.contains(subtask.number);
  return network;
}

std::optional<Flaw> checkTargets(const Model &model, const TypeIndex &types,
                                 const Execution &execution, const Plan &plan) {
  const std::vector<TaskCall> &subtasks = model.outdatedNetwork.subtasks;
  std::vector<uint32_t> slotOf(execution.initialTasks->size(), None);
  for (auto [slot, subtask] : llvm::enumerate(subtasks))
    slotOf[subtask.number] = slot;
  Readings tree(model, types, plan);
  std::vector<std::vector<NodeIndex>> childAt; // By reading, once one is needed.
  // A guess is no ground for an error. And only the tree says since when a task is past.
  using enum Progress::Evidence;
  std::optional<Progress> now;
  for (const Event &event : execution.events) {
    const auto *added = event.as<NewTask>();
    if (!added || added->before == None || slotOf[added->task.number] != None ||
        slotOf[added->before] == None ||
        (*execution.initialTasks)[added->task.number].isCancelled())
      continue;
    if (!now) {
      Readings::All all = tree.all(0);
      if (!all.isComplete)
        return std::nullopt;
      for (const Reading &reading : all.readings)
        childAt.push_back(reading.childrenBySlot(plan.children(0)));
      now.emplace(tree, execution.executed, plan.record ? Record : Restarts);
    }
    uint32_t slot = slotOf[added->before];
    auto isTargetPast = [&](const Progress &progress) {
      return llvm::all_of(childAt,
                          [&](ArrayRef<NodeIndex> each) { return progress.isPast(each[slot]); });
    };
    // What is not past now was not past then.
    if (isTargetPast(*now) &&
        (event.after == execution.executed || isTargetPast(Progress(tree, event.after, Tree))))
      return Fault{event.range, "nothing can go before " +
                                    spell(model, model.network, subtasks[slot]) +
                                    ", which has begun after " + counted(event.after, "action")};
  }
  return std::nullopt;
}

} // namespace

bool forEachVersion(const Model &model, const Execution &execution, const Plan *tree,
                    function_ref<bool(Method, bool)> visit) {
  if (!execution.initialTasks)
    return visit(model.network, true);
  const InitialTasks &tasks = *execution.initialTasks;

  // A record names the very tasks. Without one, an equal task will do for another.
  auto keyOfNumber = [](uint32_t number) { return mixHash(mixHash(1, number), 0); };
  std::vector<uint64_t> keys = tasks.keys();
  uint64_t wanted = 0;
  if (tree && tree->record) {
    llvm::transform(llvm::seq<uint32_t>(tasks.size()), keys.begin(), keyOfNumber);
    for (uint32_t number : tree->record->numbers)
      wanted += keyOfNumber(number);
  } else if (tree) {
    for (NodeIndex child : tree->children(0))
      wanted += tasks.keyOf(tree->tasks.head(tree->nodes[child].task),
                            tree->tasks.args(tree->nodes[child].task));
  }

  std::vector<const Event *> edits;
  for (const Event &event : execution.events)
    if (event.editsTasks())
      edits.push_back(&event);
  std::array orders = {Rewinding(tasks, keys, edits), Rewinding(tasks, keys, edits)};
  if ((!tree || wanted == orders[0].keySum) && visit(model.network, true))
    return true;
  llvm::stable_sort(orders[1].edits, [](const Event *a, const Event *b) {
    return std::less()(a->range.Start.getPointer(), b->range.Start.getPointer());
  });
  std::set<std::vector<bool>> seen = {orders[0].isMissing};
  for (size_t known = edits.size(); known-- > 0;)
    for (Rewinding &order : orders) {
      order.takeBack(known);
      if ((!tree || wanted == order.keySum) && seen.insert(order.isMissing).second &&
          visit(networkOf(model, tasks, order, known), false))
        return true;
    }
  return false;
}

std::optional<Flaw> fitToVersion(Model &model, const Execution &execution, Plan &plan) {
  TypeIndex types(model);
  if (plan.isFlat() || !execution.initialTasks) {
    plan.record.reset();
    return checkTree(model, types, plan);
  }
  auto use = [&](Method version, bool isLatest) {
    plan.nodes[0].method = isLatest ? RootMethod : OutdatedRoot;
    model.outdatedNetwork = isLatest ? Method() : std::move(version);
    return checkTree(model, types, plan);
  };
  auto fits = [&](Method version, bool isLatest) { return !use(std::move(version), isLatest); };
  if (forEachVersion(model, execution, &plan, fits))
    return plan.isOutdated() ? checkTargets(model, types, execution, plan) : std::nullopt;
  if (std::exchange(plan.record, std::nullopt))
    return fitToVersion(model, execution, plan);

  // The likeliest version says best what is wrong.
  std::optional<Flaw> flaw;
  auto blame = [&](Method version, bool isLatest) {
    return bool(flaw = use(std::move(version), isLatest));
  };
  return forEachVersion(model, execution, &plan, blame) ? flaw : use({}, true);
}

} // namespace hddl
