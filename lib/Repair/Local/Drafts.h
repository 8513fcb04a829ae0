// Sequences of patches to a plan's tree.
#pragma once

#include "IR/Plan.h"
#include "State/StateStore.h"

namespace hddl {

using DraftId = Id<struct DraftTag>;

/// The old tree as it is.
constexpr DraftId Unpatched{0};

/// What patches change, summed. Less is better, and the distance counts first.
struct Deviation {
  uint32_t distance = 0;
  double extraCost = 0; ///< Against the actions that they replace.

  auto operator<=>(const Deviation &) const = default;
};

/// Its parent, with one more range of the old tree's preorder replaced.
struct Draft {
  DraftId parent;
  /// The nodes from `from` up to `resume` give way to `patch`.
  NodeIndex from = 0;
  NodeIndex resume = 0;
  std::vector<PlanNode> patch;
  /// The `from` of the earliest patch, its own or an ancestor's.
  NodeIndex firstPatch = None;
  /// Before `resume`.
  StateId state;
  /// Kept methods before this node must hold.
  NodeIndex methodsUntil = 0;
  Deviation deviation;
  /// In how many facts `state` differs from what the old plan expects there.
  uint32_t unexpectedFacts = 0;
  /// No step before this one is known to fail.
  NodeIndex progress = 0;
};

class Drafts : public IdVector<DraftId, Draft> {
public:
  /// Of `draft` and its ancestors, the latest that still has old node `node`. None if the node lies
  /// within a patch.
  DraftId latestWith(DraftId draft, NodeIndex node) const;

  struct Spliced {
    std::vector<PlanNode> nodes;
    std::vector<NodeIndex> origins; ///< In the old tree; `None` for the nodes of patches.
  };
  /// The tree that a draft of `plan` stands for. Its subtrees are not linked.
  Spliced splice(DraftId draft, const Plan &plan) const;
};

} // namespace hddl
