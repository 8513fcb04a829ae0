// Which iterations of a loop are likely to be its last. For total order only.
#pragma once

#include "Analysis/Hierarchy.h"

namespace hddl {

/// A loop such as "to be at ?to: move to some ?next, then be at ?to" ends when its task's result
/// holds. An iteration with ?next = ?to brings that about, and is worth trying before all others.
/// This is a guess: it ignores what later subtasks undo.
class Shortcuts {
public:
  Shortcuts(const Model &model, const Hierarchy &hierarchy);

  /// Gives variables of a method the values of terms that its task binds. It may be empty.
  using Shortcut = SmallVector<std::pair<VariableId, Term>, 2>;

  /// Whether the method ends with its own task.
  bool isTurn(MethodId id) const;
  ArrayRef<Shortcut> of(MethodId id) const { return byMethod[id]; }

private:
  bool updateResults(TaskId task);
  std::optional<std::vector<Literal>> resultsOf(ArrayRef<TaskCall> calls) const;
  void findShortcuts(MethodId id);

  const Model &model;
  const Hierarchy &hierarchy;
  /// What every decomposition of a task makes true at some point, or finds true and leaves so.
  /// Nothing while no decomposition is known.
  IdVector<TaskId, std::optional<std::vector<Literal>>> results;
  IdVector<MethodId, SmallVector<Shortcut, 1>> byMethod;
};

} // namespace hddl
