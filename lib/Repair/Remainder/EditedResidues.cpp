// The two networks know each other's tasks by their places.
#include "Repair/Remainder/EditedResidues.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

namespace {

/// What the outdated plan has for a subtask of the latest network.
struct Planned {
  NodeIndex child = None;
  bool isClosed = false;
  uint32_t rank = None; ///< Among the open children.
};

std::vector<Planned> findPlanned(const Model &model, const Residue &outdated) {
  llvm::DenseMap<uint32_t, Planned> byPlace;
  const std::vector<TaskCall> &old = model.outdatedNetwork.subtasks;
  for (auto [child, slot] : llvm::zip_equal(outdated.closed, outdated.closedSlots))
    byPlace[old[slot].place] = {child, true};
  for (auto [rank, child, slot] : llvm::enumerate(outdated.open, outdated.openSlots))
    byPlace[old[slot].place] = {child, false, uint32_t(rank)};
  std::vector<Planned> planned;
  planned.reserve(model.network.subtasks.size());
  for (const TaskCall &subtask : model.network.subtasks)
    planned.push_back(byPlace.lookup(subtask.place));
  return planned;
}

/// `slots`, as close to their given order as `pairs` of them allow. The pairs become indices into
/// the result.
std::vector<uint32_t> sortOpen(ArrayRef<uint32_t> slots, size_t slotCount,
                               std::vector<std::pair<unsigned, unsigned>> &pairs) {
  std::vector<unsigned> indexOf(slotCount);
  auto asIndices = [&](ArrayRef<uint32_t> listed) {
    for (auto [index, slot] : llvm::enumerate(listed))
      indexOf[slot] = index;
    std::vector<std::pair<unsigned, unsigned>> indices = pairs;
    for (auto &pair : indices)
      pair = {indexOf[pair.first], indexOf[pair.second]};
    return indices;
  };
  std::vector<uint32_t> sorted = sortTopologically(slots.size(), asIndices(slots));
  for (uint32_t &each : sorted)
    each = slots[each];
  pairs = asIndices(sorted);
  return sorted;
}

} // namespace

std::optional<Residue> updateResidue(const Readings &tree, const Progress &progress,
                                     const Residue &outdated) {
  std::vector<Planned> planned = findPlanned(tree.model, outdated);
  Neighbours neighbours(tree.model.network);
  Residue residue;
  std::vector<uint32_t> open;
  std::vector<bool> followsNew(planned.size());
  // By subtask: the open ones that what follows it has to wait for.
  std::vector<SmallVector<uint32_t, 2>> awaited(planned.size());
  for (auto [slot, own] : llvm::enumerate(planned)) {
    for (uint32_t earlier : neighbours.earlier[slot]) {
      followsNew[slot] = followsNew[slot] || followsNew[earlier] || planned[earlier].child == None;
      awaited[slot].append(awaited[earlier]);
    }
    llvm::sort(awaited[slot]);
    awaited[slot].erase(llvm::unique(awaited[slot]), awaited[slot].end());
    if (own.isClosed) {
      if (followsNew[slot] && tree.spans.last[own.child] != 0)
        return std::nullopt;
      residue.closed.push_back(own.child);
      residue.closedSlots.push_back(slot);
      continue;
    }
    for (uint32_t earlier : awaited[slot])
      residue.orderings.emplace_back(earlier, slot);
    awaited[slot] = {uint32_t(slot)};
    open.push_back(slot);
  }
  llvm::stable_sort(open,
                    [&](uint32_t a, uint32_t b) { return planned[a].rank < planned[b].rank; });
  residue.openSlots = sortOpen(open, planned.size(), residue.orderings);
  for (uint32_t slot : residue.openSlots) {
    NodeIndex child = planned[slot].child;
    residue.open.push_back(child);
    residue.mustShed.push_back(followsNew[slot] && child != None && progress.hasBegun[child]);
  }
  return residue;
}

} // namespace hddl
