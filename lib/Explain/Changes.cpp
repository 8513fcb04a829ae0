// Compares tasks by their ids, and the order of actions by a longest rising subsequence.
#include "Explain/Changes.h"

#include "Explain/EventText.h"
#include "IR/Printer.h"
#include "Verify/Difference.h"
#include "Verify/KeptPart.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/raw_ostream.h"

namespace hddl {

std::vector<NodeIndex> replannedNodes(const Model &model, const Plan &plan, const Plan &repair) {
  llvm::DenseMap<uint32_t, uint32_t> byLabel;
  for (uint32_t index = 1; index < plan.nodes.size(); ++index)
    byLabel[plan.nodes[index].label] = index;
  auto toOriginal = translateTasks(repair, plan);
  std::vector<uint32_t> result, parents = repair.parents();
  std::vector<bool> isChanged(repair.nodes.size());
  for (uint32_t index = 0; index < repair.nodes.size(); ++index) {
    const PlanNode &node = repair.nodes[index];
    if (node.isAction())
      continue;
    uint32_t origin = index == 0 ? 0 : byLabel.lookup(node.label);
    isChanged[index] = (index != 0 && origin == 0) || plan.nodes[origin].restart != node.restart ||
                       (!(index == 0 && plan.isOutdated()) &&
                        !isSameDecomposition(model, plan, origin, repair, index, toOriginal));
    if (isChanged[index] && (index == 0 || !isChanged[parents[index]]))
      result.push_back(index);
  }
  return result;
}

std::vector<uint32_t> abandonedBy(const Model &model, const Plan &plan, const Plan &repair,
                                  NodeIndex node, uint32_t executed) {
  std::vector<uint32_t> positions;
  if (repair.isSequential(model)) {
    llvm::append_range(positions, llvm::seq(repair.positionBefore(node), executed));
    return positions;
  }
  auto old = llvm::find_if(
      plan.nodes, [&](const PlanNode &each) { return each.label == repair.nodes[node].label; });
  if (old != plan.nodes.end())
    for (const PlanNode &each : llvm::make_range(old, plan.nodes.begin() + old->end))
      if (each.isAction() && each.start < executed)
        positions.push_back(each.start);
  llvm::sort(positions);
  return positions;
}

std::vector<uint32_t> abandonedBeneath(const Plan &plan, NodeIndex node, const Plan &repair) {
  std::vector<uint32_t> positions, abandoned = repair.abandonedActions();
  for (const PlanNode &each : plan.subtree(node))
    if (each.isAction() && llvm::binary_search(abandoned, each.start))
      positions.push_back(each.start);
  llvm::sort(positions);
  return positions;
}

/// The positions from `executed` on, but for those in the sorted list `except`.
static std::vector<uint32_t> positionsBut(const Plan &plan, uint32_t executed,
                                          ArrayRef<uint32_t> except) {
  std::vector<uint32_t> positions;
  for (uint32_t position = executed; position < plan.actions.size(); ++position)
    if (!llvm::binary_search(except, position))
      positions.push_back(position);
  return positions;
}

/// For each position in `repair`, the position in `plan` of the action with its id, or `None`.
static std::vector<uint32_t> oldPositions(const Plan &plan, const Plan &repair, uint32_t executed) {
  llvm::DenseMap<uint32_t, uint32_t> byLabel;
  for (uint32_t position = executed; position < plan.actions.size(); ++position)
    byLabel[plan.actions[position].label] = position;
  std::vector<uint32_t> positions;
  positions.reserve(repair.actions.size());
  for (const PlanAction &action : repair.actions)
    positions.push_back(byLabel.contains(action.label) ? byLabel[action.label] : None);
  return positions;
}

/// Counts a moved action as dropped and added.
static PlanDifference outOfOrder(const Plan &plan, const Plan &repair, uint32_t executed) {
  std::vector<uint32_t> old = oldPositions(plan, repair, executed), previous(old.size(), None);
  std::vector<uint32_t> ends; // Of the best rising subsequence of each length.
  for (uint32_t position = executed; position < old.size(); ++position) {
    if (old[position] == None)
      continue;
    size_t length =
        llvm::partition_point(ends, [&](uint32_t end) { return old[end] < old[position]; }) -
        ends.begin();
    previous[position] = length == 0 ? None : ends[length - 1];
    ends.resize(std::max(ends.size(), length + 1));
    ends[length] = position;
  }
  std::vector<uint32_t> before(ends.size()), after(ends.size());
  for (size_t index = ends.size(); index-- > 0;) {
    after[index] = index + 1 == ends.size() ? ends.back() : previous[after[index + 1]];
    before[index] = old[after[index]];
  }
  return {positionsBut(plan, executed, before), positionsBut(repair, executed, after)};
}

std::vector<uint32_t> movedActions(const Model &model, const Plan &plan, const Plan &repair,
                                   uint32_t executed) {
  if (!model.firstPartialOrder())
    return {};
  std::vector<uint32_t> old = oldPositions(plan, repair, executed),
                        moved = outOfOrder(plan, repair, executed).added;
  llvm::erase_if(moved, [&](uint32_t position) { return old[position] == None; });
  return moved;
}

void printDiff(raw_ostream &os, const Model &model, const Plan &plan, const Plan &repair,
               const Execution &execution) {
  for (const std::string &event : tellEvents(model, execution))
    os << "# " << event << '\n';
  uint32_t executed = execution.executed;
  PlanDifference difference = model.firstPartialOrder() ? outOfOrder(plan, repair, executed)
                                                        : comparePlans(plan, repair, executed);
  struct Line {
    char mark;
    const Plan *source;
    uint32_t position;
  };
  std::vector<Line> lines;
  auto dropped = difference.dropped.begin(), added = difference.added.begin();
  for (uint32_t before = executed, after = executed;
       before < plan.actions.size() || after < repair.actions.size();) {
    if (dropped != difference.dropped.end() && *dropped == before)
      lines.push_back({'-', &plan, before++}), ++dropped;
    else if (added != difference.added.end() && *added == after)
      lines.push_back({'+', &repair, after++}), ++added;
    else
      lines.push_back({' ', &repair, after++}), ++before;
  }

  constexpr size_t Context = 2;
  os << "--- plan\n+++ repair\n";
  bool isShowing = false;
  for (auto [index, line] : llvm::enumerate(lines)) {
    size_t first = index - std::min(index, Context);
    bool wasShowing = std::exchange(
        isShowing,
        llvm::any_of(ArrayRef(lines).drop_front(first).take_front(index - first + Context + 1),
                     [](const Line &near) { return near.mark != ' '; }));
    if (isShowing && !wasShowing)
      os << "@@ after " << counted(line.position, "action") << " @@\n";
    const PlanAction &action = line.source->actions[line.position];
    if (isShowing)
      os << line.mark << action.label << ' ' << spell(model, line.source->tasks, action.task)
         << '\n';
  }
}

} // namespace hddl
