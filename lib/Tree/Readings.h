// The ways to read a tree: which subtask of its method each child of a node stands for.
#pragma once

#include "Tree/Timeline.h"

namespace hddl {

struct Reading {
  /// By child, as listed: the index of its subtask.
  std::vector<uint32_t> slots;
  Objects binding;

  /// By slot: its child. `children` are as listed.
  std::vector<NodeIndex> childrenBySlot(ArrayRef<NodeIndex> children) const;
};

/// The tree must have passed `checkTree`. Preconditions are not looked at.
class Readings {
public:
  Readings(const Model &model, const TypeIndex &types, const Plan &plan)
      : model(model), types(types), plan(plan), spans(plan) {}

  const Model &model;
  const TypeIndex &types;
  const Plan &plan;
  const Spans spans;

  Reading any(NodeIndex node) const;

  struct All {
    std::vector<Reading> readings;
    /// Many equal subtasks have more readings than can be listed.
    bool isComplete = true;
  };
  /// `any` is the first. It stands for all if they must put the children in the same order.
  All all(NodeIndex node) const;

  /// For each node, a position at which it may start: that of its first action if it has one.
  /// Sorting by it, and then by index, keeps every ordering.
  std::vector<uint32_t> starts() const;
};

/// Whether it can matter, to the order or to an event, which of two subtasks a child stands for.
bool isAmbiguous(const Method &method);

} // namespace hddl
