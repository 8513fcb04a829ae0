// Compiles a remainder into an ordinary planning problem, and decodes the solutions.
//
// Each choice of the remainder becomes a helper task without parameters. It has a method for each
// resumption, and one that does the original task anew:
//
//   finish7 -> resume7:  finish9 (unload van)     where finish9 is the `drive` under way
//   finish7 -> restart7: (deliver van shop)
//
// So to restart a task is just to decompose its helper in the other way, and any set may restart.
#pragma once

#include "Repair/Remainder/Remainder.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

/// What a solution does with one part of a remainder.
struct Revision {
  enum class Kind {
    Keep,    ///< It is finished.
    Resume,  ///< Its node stays, and the revisions of its parts follow.
    Replace, ///< It is decomposed anew, or for the first time.
    Restart, ///< The same for a task under way.
  };

  Kind kind;
  const Remainder::Part *part;
  /// The node of the solution that stands for it.
  NodeIndex solved = None;
  bool isInitialTask = false;
};

class RemainderProblem {
public:
  enum class Root {
    Helper,  ///< Like any other choice.
    Network, ///< It must have just one resumption, which becomes the initial network.
  };

  /// Changes `model`; the original tasks and methods keep their ids. The state is the caller's to
  /// set.
  RemainderProblem(Model &model, Remainder remainder, Root root = Root::Helper);

  const Remainder remainder;

  /// What is left of the old plan, as a tree of the changed `model`, in which it may well fail. It
  /// keeps its labels. Work that is not planned yet gets a method that never applies, and that is
  /// added to `model`.
  Plan makeDraft(Model &model);

  /// In preorder, from the root.
  std::vector<Revision> decode(const Situation &solved) const;

  /// For people to read: names each helper as its task, and marks in `solution` those that restart.
  void disguiseHelpers(Model &model, Plan &solution) const;

private:
  struct Helper {
    TaskId task;
    MethodId unchanged; ///< The method that leaves all as it was, if there is one.
  };
  /// What a method of a helper means.
  struct Option {
    const Remainder::Choice *choice;
    const Remainder::Resumption *resumption; ///< Null to decompose the task anew.
  };

  Helper helperOf(const Remainder::Part &part) const {
    return helpers.lookup({part.node, unsigned(part.mustAbandon)});
  }
  TaskCall callOf(const Remainder::Part &part) const;
  Method methodOf(const Remainder::Resumption &resumption) const;
  void addHelper(Model &model, const Remainder::Choice &choice);
  MethodId placeholderFor(Model &model, TaskCall &call);

  const Remainder::Part rootPart{0};
  llvm::DenseMap<std::pair<NodeIndex, unsigned>, Helper> helpers;
  llvm::DenseMap<MethodId, Option> options;
  llvm::DenseMap<TaskId, MethodId> placeholders;
  /// An action has no method that could say "not planned", so it goes into a task of its own.
  llvm::DenseMap<TaskId, TaskId> wrapperOf;
};

/// The labelled repair that the revisions make of the whole plan.
Plan revisePlan(const Situation &situation, ArrayRef<Revision> revisions, const Plan &solution);

} // namespace hddl
