// What must hold where a task starts, whichever way it is decomposed. For total order only.
#pragma once

#include "Analysis/Hierarchy.h"

namespace hddl {

/// A literal that a subtask needs, in the variables of its method.
struct SubtaskNeed {
  Literal literal;
  unsigned subtask;
  /// It must already hold before this subtask, since none from here on can make it true.
  unsigned earliest;
};

class Needs {
public:
  Needs(const Model &model, const Hierarchy &hierarchy);

  /// Whether some finite decomposition exists, leaving conditions aside.
  bool isRefinable(TaskId task) const { return needs[task].has_value(); }
  bool isRefinable(const Method &method) const;

  /// Literals over the task's parameters. The task must be refinable.
  ArrayRef<Literal> of(TaskId task) const { return *needs[task]; }
  /// The method must be refinable.
  std::vector<SubtaskNeed> ofSubtasks(const Method &method) const;

private:
  bool update(TaskId task);
  std::vector<Literal> atStart(const Method &method) const;

  const Model &model;
  const Hierarchy &hierarchy;
  IdVector<TaskId, std::optional<std::vector<Literal>>> needs;
};

/// The conjuncts of `formula` that are literals. Returns whether that is all of them.
bool collectLiterals(const Formula &formula, std::vector<Literal> &literals);

/// A literal over a method's variables as one over its task's parameters, if they can say it.
std::optional<Literal> inTermsOfTask(const Method &method, const Literal &literal);

} // namespace hddl
