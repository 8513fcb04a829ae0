// The open part of a run as a small repair problem of its own, in which nothing has been executed.
//
// Each task under way is a helper task with two methods: one resumes it and one restarts it. So a
// repair of the window is one of kind 3 or 4 of the whole plan. The reverse does not quite hold,
// since of a long chain of tasks under way only the outermost and the innermost few are in it.
#pragma once

#include "IR/Execution.h"
#include "Session/RunTree.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// The initial tasks that are not cancelled, and are open or lacking.
struct OpenTasks {
  /// `tree` must be tidy. `lacking` are the places of the new tasks that its plan does not have.
  OpenTasks(const RunTree &tree, const InitialTasks &initialTasks, ArrayRef<uint32_t> lacking);

  /// In an order that `orderings` allow.
  std::vector<uint32_t> places;
  /// Pairs (earlier, later) of indices into `places`.
  std::vector<std::pair<unsigned, unsigned>> orderings;
};

class Window {
public:
  /// `domain` has the goal, the bans and the state, but no initial network. `tree` must be tidy,
  /// and have no label from `nextLabel` on.
  Window(Model domain, const RunTree &tree, const InitialTasks &initialTasks,
         ArrayRef<uint32_t> lacking, uint32_t nextLabel);

  Model model;
  /// A lacking task has a method that never applies. A cancelled one is left out.
  Plan plan;

  /// Where the parts of a repair of `plan` go in the tree. Gives them their final labels, and
  /// raises `nextLabel` past those. A helper gets the label of the task that it stands for.
  std::vector<RunTree::Graft> prepareGrafts(Plan &repair, uint32_t &nextLabel) const;
  /// `plan`, labelled like a repair after `prepareGrafts`.
  Plan planWithTreeLabels() const;
  /// For people to read: names each helper as its task, and marks in `repair` those that restart.
  void disguiseHelpers(Plan &repair);

private:
  /// A child of the root or of a helper: a node of the tree, or else the place of a lacking task.
  struct Part {
    RunNodeId node;
    uint32_t place = None;
  };
  struct Helper {
    GroundTaskId task; ///< In the tree.
    MethodId resume, restart;
    std::vector<Part> parts;
  };

  TaskId addTask(const Twine &name);
  TaskCall callOf(Part part);
  TaskCall callOfLacking(uint32_t place);
  bool isUnderWay(Part part) const { return part.node && tree[part.node].hasBegun; }
  void addHelper(RunNodeId id);
  void addSubtree(RunNodeId top);
  GroundTaskId intern(const TaskCall &call);

  const RunTree &tree;
  const InitialTasks &initialTasks;
  std::vector<Part> initialParts;
  std::vector<std::pair<NodeIndex, uint32_t>> treeLabels; ///< Of the parts in `plan`.
  llvm::DenseMap<RunNodeId, TaskId> helperTasks;
  llvm::DenseMap<uint32_t, TaskId> wrappers; ///< By place.
  llvm::DenseMap<RunNodeId, Helper> helpers;
};

} // namespace hddl
