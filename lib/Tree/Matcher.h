// Finds which subtask of a partially ordered method each child of a node stands for.
//
// The children are taken as listed, and each gets a subtask whose predecessors all have a child
// already. In general that takes backtracking. Two things keep equal subtasks from making it
// factorial: a perfect matching of the children that remain must exist at every step, and of
// subtasks that are interchangeable only the best is tried.
#pragma once

#include "IR/Plan.h"
#include "IR/TypeIndex.h"

namespace hddl {

struct Match {
  /// By child: the index of its subtask, and the position from which it may start.
  std::vector<uint32_t> slots, ready;
  /// The position at which all children are over.
  uint32_t end = 0;
};

/// What a match has to respect.
struct MatchRules {
  /// No child starts before `start`, and all are over by `deadline`.
  uint32_t start = 0;
  uint32_t deadline = 0;
  /// The earliest position at which a child is over if it starts no sooner than `ready`, or `None`.
  function_ref<uint32_t(NodeIndex child, uint32_t ready)> finish;
  /// The last position at which a child can start.
  function_ref<uint32_t(NodeIndex child)> latestStart;
  /// Whether the method can apply with a binding, which may be partial.
  function_ref<bool(Objects &binding)> accepts;
};

/// `binding` is what the node's own task gives its method.
std::optional<Match> findMatch(const Model &model, const TypeIndex &types, const Plan &plan,
                               NodeIndex node, const Objects &binding, const MatchRules &rules);

/// Calls `visit` with every match and its binding, symmetric ones too. Returns false if it gave up
/// after `maxSteps`.
bool forEachMatch(const Model &model, const TypeIndex &types, const Plan &plan, NodeIndex node,
                  const Objects &binding, const MatchRules &rules, size_t maxSteps,
                  function_ref<void(const Match &, const Objects &)> visit);

} // namespace hddl
