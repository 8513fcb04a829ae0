// What is past, and what is under way. docs/repair.md defines the terms.
//
// A node is past in one of two ways. It has *begun* if an executed action lies beneath it. It is
// *overtaken* if it is ordered before something that has begun: an empty method, say, has no action
// to show that it is over. A task that has restarted counts with the actions that it abandoned.
#pragma once

#include "Tree/Readings.h"

namespace hddl {

/// Each query is by node, actions included.
class Progress {
public:
  /// Abandoned actions may have overtaken initial tasks too, and the tree does not say whose they
  /// were, or when they ran. What is to be made of them?
  enum class Evidence {
    Tree,     ///< Nothing.
    Restarts, ///< A task that has restarted is taken to have run until then.
    Guess,    ///< That, and `guessPastTasks` for those that were cancelled.
    Record,   ///< The plan's record says it. Without one, this is `Guess`.
  };

  Progress(const Readings &tree, uint32_t executed, Evidence evidence = Evidence::Record);

  /// An executed action lies beneath it, or did before a task beneath it restarted.
  bool hasBegun(NodeIndex node) const { return nodes[node].hasBegun; }
  /// In every reading of the tree. Equal subtasks can leave it open which one precedes an action.
  bool isPast(NodeIndex node) const { return hasBegun(node) || nodes[node].isOvertaken; }
  /// In some reading. A repair may keep such a decomposition whatever its precondition, or change
  /// it.
  bool mayBePast(NodeIndex node) const { return hasBegun(node) || mayBeOvertaken(node); }
  bool mayBeOvertaken(NodeIndex node) const { return nodes[node].mayBeOvertaken; }
  /// It and all beneath it.
  bool isAllPast(NodeIndex node) const { return nodes[node].isAllPast; }
  /// It has begun, and has something unexecuted or the latest action beneath it. It may restart.
  bool isUnderWay(NodeIndex node) const { return nodes[node].isUnderWay; }
  /// No repair of kind 3 or 4 can change anything about it.
  bool isFinished(NodeIndex node) const { return isPast(node) && !isUnderWay(node); }

  /// By slot: whether it is overtaken, if each has the child in `childAt`. `None` is no child.
  std::vector<bool> findOvertakenSlots(const Method &method, const Neighbours &neighbours,
                                       ArrayRef<NodeIndex> childAt) const;

private:
  struct Node {
    /// The position of the latest action that has run beneath it, abandoned or not; or `None`.
    uint32_t latestAction = None;
    bool hasBegun = false, isOvertaken = false, mayBeOvertaken = false;
    bool isAllPast = true, isUnderWay = false;
  };

  void findOvertakenChildren(NodeIndex node);
  void markAsPast(const std::vector<bool> &isMarked, uint32_t executed);

  const Readings &tree;
  std::vector<Node> nodes;
};

/// By child of the root, whether it precedes a cancelled task that
/// seems to have begun, since one of the abandoned actions could be that task's.
std::vector<bool> guessPastTasks(const Readings &tree);

/// The fast case: in a sequential plan, just the nodes before this one are past.
NodeIndex firstUnexecuted(const Plan &plan, uint32_t executed);

} // namespace hddl
