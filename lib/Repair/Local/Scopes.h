// Which part of a tree to replan for a failure, from the nearest outward.
#pragma once

#include "Analysis/Hierarchy.h"
#include "IR/Plan.h"

namespace hddl {

/// The whole subtrees from `first` up to and including `last`.
struct Scope {
  NodeIndex first = 0;
  NodeIndex last = 0;
};

class Scopes {
public:
  using List = SmallVector<Scope, 2>;

  /// `firstOpen` is the first unexecuted node. With `backjumps`, earlier tasks that cannot change
  /// what the failing step reads are passed over.
  Scopes(const Model &model, const Hierarchy &hierarchy, const Plan &plan, NodeIndex firstOpen,
         bool backjumps)
      : model(model), hierarchy(hierarchy), plan(plan), firstOpen(firstOpen), backjumps(backjumps),
        parents(plan.parents()) {}

  List nearest(NodeIndex failure) const;
  List widen(Scope scope, NodeIndex failure) const;

  /// A task that ends in a loop spans the rest of the plan. Replanning it can stop at the loop's
  /// next iteration, and hand over to one of these old iterations. Adds its steps to `work`.
  SmallVector<NodeIndex, 4> handovers(NodeIndex node, uint64_t &work) const;

private:
  void addEarlierSibling(Scope scope, NodeIndex failure, List &scopes) const;

  const Model &model;
  const Hierarchy &hierarchy;
  const Plan &plan;
  NodeIndex firstOpen;
  bool backjumps;
  std::vector<NodeIndex> parents;
};

} // namespace hddl
