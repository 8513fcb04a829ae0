// Shows a partially ordered tree as a sequential one, so that the mender can work on it.
//
// Each decomposition whose children do not come one after another, as its method has them, gets a
// method of its own with the order of the plan. The original methods keep their written order. So
// every solution of the view is one of the model, but not the other way round.
#pragma once

#include "Tree/Readings.h"

#include "llvm/ADT/DenseMap.h"

#include <map>

namespace hddl {

class SequentialView {
public:
  /// What becomes of a task whose actions have others between them.
  enum class Interleaving {
    Keep,   ///< It dissolves into its parts, and cannot be replanned as a whole.
    Remove, ///< Its actions move together.
  };

  /// The tree must have no restarts, and must outlive this.
  SequentialView(const Readings &tree, Interleaving interleaving);

  Model model;
  Plan plan;
  /// Whether any task has dissolved.
  bool hasDissolved = false;

  /// The plan of the original model that a solution of the view stands for, without labels.
  Plan decode(const Plan &solution) const;

private:
  bool dissolves(NodeIndex node) const;
  Method groundCondition(NodeIndex node) const;
  std::vector<NodeIndex> piecesOf(NodeIndex node) const;
  MethodId addMethod(NodeIndex node, GroundTaskId task, ArrayRef<NodeIndex> pieces);
  GroundTaskId taskOf(NodeIndex piece);

  const Readings &tree;
  const Interleaving interleaving;
  const std::vector<uint32_t> starts;
  std::vector<uint32_t> actionCounts;
  /// Of each dissolved node: the task that checks its precondition.
  llvm::DenseMap<NodeIndex, GroundTaskId> checks;
  /// The node that each new method was made for.
  std::map<MethodId, NodeIndex> nodeOf;
};

} // namespace hddl
