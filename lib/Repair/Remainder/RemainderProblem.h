// Compiles a repair of kind 3 or 4 under partial order into an ordinary planning problem.
//
// Each task under way becomes a helper task with two methods: one restarts it, and one resumes it
// by what is left of its network. Unlike in `RestartSpace`, any set of tasks may thus restart.
// The root resumes with the latest initial tasks, whichever ones the plan was made for.
#pragma once

#include "Pass/PlanMap.h"
#include "Repair/Remainder/Resumptions.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// Gives a compound task a method that never applies, to stand in a tree for work that is not
/// planned yet.
MethodId addPlaceholder(Model &model, TaskId task);

class ResumeSpace {
public:
  /// Changes `model`, a copy of `source`; the original tasks and methods keep their ids. The plan
  /// needs a tree. It and `source` must outlive this. With `mayKeep`, the space is that of kind 4.
  ResumeSpace(Model &model, const Model &source, const Plan &plan, const Execution &execution,
              bool mayKeep);

  /// Whether all residues could be listed.
  bool isComplete = true;

  /// The rest of the plan as a tree of the changed `model`, to which it adds the placeholders that
  /// it needs. Its nodes are not linked yet.
  /// Nothing if a new task is an action, for which there can be no placeholder.
  std::optional<Plan> image(Model &model) const;
  /// The labelled repair that a solution of the changed `model` stands for.
  Plan decode(const Model &model, const Plan &solution) const;

private:
  /// What a method of a helper task means for the node that the task stands for.
  struct Choice {
    NodeIndex node = 0;
    /// None to decompose the node's task anew.
    std::optional<Residue> residue;
  };
  struct Helper {
    TaskId task;
    MethodId unchanged; ///< The method that leaves all as it was, if there is one.
  };
  /// A node of the repair comes from the plan, from the solution, or from both.
  struct Source {
    NodeIndex old = None, solved = None;
    bool restarts = false;
  };

  TaskCall originalCall(NodeIndex node) const;
  TaskCall callOf(const Residue &residue, size_t index) const;
  Helper addHelper(Model &model, NodeIndex node, bool isUnderWay, Residues residues);
  SmallVector<Source> childrenOf(const Choice &choice, const Readings &solved,
                                 NodeIndex node) const;

  const Model &source;
  const Plan &plan;
  uint32_t executed;
  /// By node, if it has one: its helper, and one that keeps none of its executed actions.
  std::vector<Helper> helpers, shedders;
  llvm::DenseMap<MethodId, Choice> choices;
  std::vector<bool> restartsIfAnew;
};

} // namespace hddl
