// Takes each reading of a node, and moves the children that have a past among the equal subtasks.
#include "Repair/Remainder/Remainder.h"

#include "Support/Tuning.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

namespace hddl {
namespace {

using Part = Remainder::Part;
using Resumption = Remainder::Resumption;

class ResumptionFinder {
public:
  /// `starts` is what `Readings::starts` gives.
  ResumptionFinder(const Situation &situation, ArrayRef<uint32_t> starts, NodeIndex node)
      : tree(situation.readings()), plan(situation.plan), progress(situation.progress()),
        executed(situation.executed()), starts(starts), node(node),
        planned(tree.model.method(plan.nodes[node].method)),
        method(node == 0 ? tree.model.network : planned), neighbours(method) {}

  bool isComplete = true;

  std::vector<Resumption> run() {
    Readings::All all = tree.all(node);
    isComplete = all.isComplete;
    std::set<std::vector<uint32_t>> seenReadings;
    for (const Reading &reading : all.readings) {
      childAt = reading.childrenBySlot(plan.children(node));
      // What sets this reading apart from one that only has equal children in other slots.
      std::vector<uint32_t> key =
          &method == &planned ? std::vector<uint32_t>() : moveToLatestNetwork();
      tasks.clear();
      for (auto [child, subtask] : llvm::zip_equal(childAt, method.subtasks))
        tasks.push_back(child != None
                            ? plan.nodes[child].task
                            : plan.tasks.find(subtask.task, valuesIn(subtask.args, nullptr)));
      for (GroundTaskId task : tasks)
        key.push_back(task.index);
      if (!seenReadings.insert(std::move(key)).second)
        continue;
      childAtAsPlanned = childAt;
      consider();
      permuteEquals();
    }
    return std::move(found);
  }

private:
  /// A slot that waits for a child. `None` is a child that is still to be planned.
  static constexpr NodeIndex Vacant = None - 1;

  bool isAnchored(NodeIndex child) const {
    return child != None && (progress.isPast(child) || plan.nodes[child].restart != None);
  }
  bool hasPast(NodeIndex child) const {
    return isAnchored(child) || (child != None && progress.mayBeOvertaken(child));
  }
  bool isFinished(NodeIndex child) const {
    return child != None && (progress.isFinished(child) || overtakenAsPlanned.contains(child));
  }

  /// Returns the children whose fate this reading decides: those with a past that are cancelled,
  /// and those that it alone makes past.
  std::vector<uint32_t> moveToLatestNetwork() {
    std::vector<bool> isOvertaken =
        progress.findOvertakenSlots(planned, Neighbours(planned), childAt);
    llvm::DenseMap<uint32_t, NodeIndex> childWith;
    overtakenAsPlanned.clear();
    for (auto [slot, child] : llvm::enumerate(childAt)) {
      childWith[planned.subtasks[slot].number] = child;
      if (isOvertaken[slot] && !progress.isFinished(child))
        overtakenAsPlanned.insert(child);
    }
    childAt.clear();
    for (const TaskCall &subtask : method.subtasks) {
      auto known = childWith.find(subtask.number);
      childAt.push_back(known == childWith.end() ? None : known->second);
      childWith.erase(subtask.number);
    }
    std::set<uint32_t> decided(overtakenAsPlanned.begin(), overtakenAsPlanned.end());
    for (NodeIndex cancelled : llvm::make_second_range(childWith))
      if (hasPast(cancelled))
        decided.insert(cancelled + plan.nodes.size());
    return {decided.begin(), decided.end()};
  }

  /// By slot: whether its child may change places with an equal one. Among the planned children
  /// that matters if they are ordered differently. And what has run since a task was added may
  /// count as that task's work, in which case the one that it was planned for is still to do.
  std::vector<bool> findMovableSlots() const {
    llvm::SmallDenseMap<GroundTaskId, uint32_t> counts, earliestRelease, latestBeginning;
    for (auto [task, child, subtask] : llvm::zip_equal(tasks, childAt, method.subtasks))
      if (child == None)
        earliestRelease[task] =
            std::min(earliestRelease.try_emplace(task, None).first->second, subtask.release);
      else if (++counts[task]; tree.spans.first[child] < executed)
        latestBeginning[task] = std::max(latestBeginning.lookup(task), tree.spans.first[child]);

    std::vector<bool> isMovable;
    bool areOrderedDifferently = isAmbiguous(planned);
    for (auto [task, child, subtask] : llvm::zip_equal(tasks, childAt, method.subtasks)) {
      bool hasRunSince =
          earliestRelease.contains(task) && latestBeginning.contains(task) &&
          (child == None ? subtask.release : earliestRelease[task]) <= latestBeginning[task];
      isMovable.push_back(
          child == None ? hasRunSince
                        : (areOrderedDifferently && counts[task] > 1) ||
                              (hasRunSince && (!hasPast(child) ||
                                               tree.spans.first[child] >= earliestRelease[task])));
    }
    return isMovable;
  }

  void permuteEquals() {
    if (&method == &planned && !isAmbiguous(method))
      return;
    movable.clear();
    for (auto [slot, isMovable] : llvm::enumerate(findMovableSlots()))
      if (isMovable)
        movable.emplace_back(std::exchange(childAt[slot], Vacant), tasks[slot]);
    std::ranges::stable_partition(movable, [&](auto each) { return hasPast(each.first); });
    if (movable.size() > tuning::MaxEqualChildren)
      isComplete = false;
    else if (!movable.empty())
      place(0);
  }

  bool areAlike(uint32_t a, uint32_t b) const {
    return neighbours.earlier[a] == neighbours.earlier[b] &&
           neighbours.later[a] == neighbours.later[b] &&
           method.subtasks[a].release == method.subtasks[b].release;
  }

  /// Children without a past are all alike, so each of those takes the first vacant slot.
  void place(size_t next) {
    if (next == movable.size())
      return consider();
    NodeIndex child = movable[next].first;
    SmallVector<uint32_t> tried;
    for (uint32_t slot = 0; slot < childAt.size(); ++slot) {
      if (childAt[slot] != Vacant || tasks[slot] != movable[next].second ||
          (isAnchored(child) && method.subtasks[slot].release > tree.spans.first[child]) ||
          llvm::any_of(tried,
                       [&](uint32_t other) { return !hasPast(child) || areAlike(other, slot); }))
        continue;
      if (!tried.empty() && (steps += childAt.size()) > tuning::MaxResumptionSteps) {
        isComplete = false;
        return;
      }
      tried.push_back(slot);
      childAt[slot] = child;
      place(next + 1);
      childAt[slot] = Vacant;
    }
  }

  /// Splits the children into finished and open ones. The orderings are still those of slots.
  /// Nothing if what has run would break an ordering.
  std::optional<Resumption> split() const {
    std::vector<bool> isOvertaken = progress.findOvertakenSlots(method, neighbours, childAt);
    bool isPermuted = childAt != childAtAsPlanned;
    std::vector<bool> followsNewTask(childAt.size());
    std::vector<uint32_t> ends(childAt.size());
    // By slot: the open ones that what follows it has to wait for.
    std::vector<SmallVector<uint32_t, 2>> awaited(childAt.size());
    // Initial tasks that events have edited are always listed in the network's own order.
    Resumption result{.isFinishedFirst = !method.isEdited};
    for (uint32_t slot = 0; slot < childAt.size(); ++slot) {
      NodeIndex child = childAt[slot];
      ends[slot] = method.subtasks[slot].release;
      for (uint32_t earlier : neighbours.earlier[slot]) {
        ends[slot] = std::max(ends[slot], ends[earlier]);
        followsNewTask[slot] =
            followsNewTask[slot] || followsNewTask[earlier] || childAt[earlier] == None;
        awaited[slot].append(awaited[earlier]);
      }
      llvm::sort(awaited[slot]);
      awaited[slot].erase(llvm::unique(awaited[slot]), awaited[slot].end());

      Part part{.node = child, .slot = slot, .isMoved = child != childAtAsPlanned[slot]};
      bool isOver = isFinished(child);
      if (child == None) {
        part.call = tasks[slot] ? plan.callOf(tasks[slot])
                                : TaskCall{method.subtasks[slot].task, method.subtasks[slot].args};
      } else {
        // It is unexecuted in the plan as it is, and a cancellation does not change that.
        bool wouldBecomePast = isOvertaken[slot] && !isOver && !progress.mayBeOvertaken(child);
        if (wouldBecomePast && isPermuted)
          return std::nullopt;
        isOver |= isOvertaken[slot] && !wouldBecomePast;
        part.mustAbandon = followsNewTask[slot] && progress.hasBegun(child);
        if (followsNewTask[slot] ? isOver && tree.spans.last[child] != 0
                                 : isAnchored(child) && ends[slot] > tree.spans.first[child])
          return std::nullopt;
        ends[slot] = std::max(ends[slot], tree.spans.last[child]);
      }

      (isOver ? result.finished : result.open).push_back(std::move(part));
      if (isOver) {
        result.isFinishedFirst &= awaited[slot].empty();
        continue;
      }
      for (uint32_t earlier : awaited[slot])
        result.orderings.emplace_back(earlier, slot);
      awaited[slot] = {slot};
    }
    return result;
  }

  /// New tasks come as late as they can. With `keepsOldOrder`, the others go by their actions.
  void sortOpenParts(Resumption &resumption, bool keepsOldOrder) const {
    auto rank = [&](const Part &part) {
      return part.node == None ? std::pair(None, None)
             : keepsOldOrder   ? std::pair(starts[part.node], part.node)
                               : std::pair(0U, 0U);
    };
    llvm::stable_sort(resumption.open,
                      [&](const Part &a, const Part &b) { return rank(a) < rank(b); });
    auto orderingsByIndex = [&] {
      std::vector<unsigned> indexOf(childAt.size());
      for (auto [index, part] : llvm::enumerate(resumption.open))
        indexOf[part.slot] = index;
      Orderings pairs = resumption.orderings;
      for (auto &pair : pairs)
        pair = {indexOf[pair.first], indexOf[pair.second]};
      return pairs;
    };
    std::vector<Part> sorted;
    for (uint32_t index : sortTopologically(resumption.open.size(), orderingsByIndex()))
      sorted.push_back(std::move(resumption.open[index]));
    resumption.open = std::move(sorted);
    resumption.orderings = orderingsByIndex();
  }

  /// Adds the resumption for the children as they are placed now, if it is possible and new.
  void consider() {
    assert(!llvm::is_contained(childAt, Vacant));
    std::optional<Resumption> resumption = split();
    if (!resumption)
      return;
    std::vector<std::tuple<uint32_t, GroundTaskId, NodeIndex>> signature;
    for (const Part &part : resumption->open)
      signature.emplace_back(part.slot, tasks[part.slot], hasPast(part.node) ? part.node : None);
    if (!seen.insert(std::move(signature)).second)
      return;
    if (found.size() == tuning::MaxResumptions) {
      isComplete = false;
      return;
    }
    sortOpenParts(*resumption, found.empty());
    found.push_back(std::move(*resumption));
  }

  const Readings &tree;
  const Plan &plan;
  const Progress &progress;
  uint32_t executed;
  ArrayRef<uint32_t> starts;
  NodeIndex node;
  /// They differ at the root of an outdated plan, where the second is the latest network.
  const Method &planned, &method;
  const Neighbours neighbours;

  // By slot of `method`, in the reading at hand.
  std::vector<NodeIndex> childAt, childAtAsPlanned;
  std::vector<GroundTaskId> tasks;
  llvm::DenseSet<NodeIndex> overtakenAsPlanned;

  std::vector<std::pair<NodeIndex, GroundTaskId>> movable;
  size_t steps = 0;
  std::set<std::vector<std::tuple<uint32_t, GroundTaskId, NodeIndex>>> seen;
  std::vector<Resumption> found;
};

/// Keeps the resumptions that can leave no executed action in the tree.
Remainder::Choice abandoning(const Situation &situation, Remainder::Choice choice) {
  choice.abandons = true;
  llvm::erase_if(choice.resumptions, [&](const Resumption &resumption) {
    return llvm::any_of(resumption.finished, [&](const Part &part) {
      return situation.readings().spans.last[part.node] != 0;
    });
  });
  for (Resumption &resumption : choice.resumptions)
    for (Part &part : resumption.open)
      part.mustAbandon = situation.progress().hasBegun(part.node);
  return choice;
}

} // namespace

Remainder findRemainder(const Situation &situation, Excused excused) {
  const Progress &progress = situation.progress();
  std::vector<uint32_t> starts = situation.readings().starts();
  Remainder remainder{situation.plan};
  auto choiceFor = [&](NodeIndex node) {
    ResumptionFinder finder(situation, starts, node);
    Remainder::Choice choice{node, progress.isUnderWay(node), finder.run()};
    remainder.isComplete &= finder.isComplete;
    return choice;
  };

  Remainder::Choice root = choiceFor(0);
  bool mayAbandon = llvm::any_of(root.resumptions, [](const Resumption &each) {
    return llvm::any_of(each.open, std::mem_fn(&Part::mustAbandon));
  });
  for (NodeIndex node = situation.plan.nodes.size(); node-- > 1;) {
    bool isExcused = !progress.isPast(node) && !situation.plan.nodes[node].isAction() &&
                     (excused == Excused::Everything ||
                      (excused == Excused::MaybePast && progress.mayBePast(node)));
    if (!isExcused && !progress.isUnderWay(node))
      continue;
    Remainder::Choice choice = choiceFor(node);
    if (choice.isUnderWay && mayAbandon)
      remainder.choices.push_back(abandoning(situation, choice));
    remainder.choices.push_back(std::move(choice));
  }
  remainder.choices.push_back(std::move(root));
  return remainder;
}

} // namespace hddl
