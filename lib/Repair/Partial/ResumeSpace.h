// Compiles a repair of kind 3 or 4 under partial order into an ordinary planning problem.
//
// Each task under way becomes a helper task with two methods: one restarts it, and one resumes it
// by what is left of its network. Unlike in `RestartSpace`, any set of tasks may thus restart.
#pragma once

#include "Pass/PlanMap.h"
#include "Repair/Partial/Residues.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

class ResumeSpace {
public:
  /// Changes `model`, a copy of `source`; the original tasks and methods keep their ids. The plan
  /// needs a tree. It and `source` must outlive this. With `mayKeep`, the space is that of kind 4.
  ResumeSpace(Model &model, const Model &source, const Plan &plan, const Execution &execution,
              bool mayKeep);

  /// Whether all residues could be listed.
  bool isComplete = true;

  /// The rest of the plan as a tree of the changed model. Its nodes are not linked yet.
  Plan image() const;

  /// The labelled repair that a solution of the changed `model` stands for.
  Plan decode(const Model &model, const Plan &solution) const;

private:
  /// What a method of a helper task means for the node that the task stands for.
  struct Choice {
    NodeIndex node = 0;
    /// None to decompose the node's task anew.
    std::optional<Residue> residue;
  };

  TaskCall callOf(NodeIndex node) const;
  void addHelper(Model &model, NodeIndex node, bool isUnderWay, Residues residues);

  const Model &source;
  const Plan &plan;
  uint32_t executed;
  /// By node: the helper task, if it has one, and the method that leaves all as it was.
  std::vector<TaskId> helpers;
  std::vector<MethodId> unchanged;
  llvm::DenseMap<MethodId, Choice> choices;
  std::vector<bool> restartsIfAnew;
};

} // namespace hddl
