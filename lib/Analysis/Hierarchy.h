// The graph of tasks and their subtasks, and what each task may change.
#pragma once

#include "Analysis/Fluents.h"
#include "IR/TypeIndex.h"

namespace hddl {

class Hierarchy {
public:
  /// Any action may also change the predicates in `disturbed`.
  Hierarchy(const Model &model, const TypeIndex &types, SymbolSet disturbed);

  ArrayRef<MethodId> methodsOf(TaskId task) const { return methods[task]; }
  /// Groups of mutually recursive compound tasks, each after the groups that it uses.
  ArrayRef<SmallVector<TaskId, 2>> components() const { return groups; }
  bool isRecursive(TaskId task) const { return info[task].isRecursive; }
  /// Recursive, and able to undo each kind of change that it makes: like navigation, and unlike
  /// working off an agenda. Depth-first search wanders in such a task.
  bool wanders(TaskId task) const { return info[task].wanders; }

  /// Whether some decomposition of `task` may make `literal`, over `scope`, true.
  bool mayAchieve(TaskId task, const Literal &literal, const Schema &scope) const;
  bool mayChange(TaskId task, PredicateId predicate) const;

private:
  /// All effects with one predicate, sign and list of argument types.
  struct Change {
    bool adds;
    SmallVector<TypeId, 4> types;
    uint32_t number;
  };
  struct TaskInfo {
    SmallVector<uint32_t, 6> changes; ///< Of an action.
    uint32_t group = None;            ///< Of a compound task.
    bool isRecursive = false;
    bool wanders = false;
  };

  void numberChanges();
  void findComponents();
  void summarize(uint32_t group);
  bool makes(TaskId task, const Change &change) const;
  bool canUndoItself(TaskId task) const;
  TypeId typeOf(Term term, const Schema &scope) const;

  const Model &model;
  const TypeIndex &types;
  SymbolSet disturbed;
  IdVector<TaskId, SmallVector<MethodId, 4>> methods;
  IdVector<TaskId, TaskInfo> info;
  IdVector<PredicateId, SmallVector<Change, 2>> changesOf;
  std::vector<SmallVector<TaskId, 2>> groups;
  /// Change numbers are taken modulo this. Only a huge ground model has to share bits, and sharing
  /// errs towards "may change".
  uint32_t summaryWidth = 1;
  std::vector<llvm::BitVector> summaries;
};

} // namespace hddl
