// Builds helper tasks that go through all values of some variables.
#pragma once

#include "Pass/Editing.h"
#include "State/Condition.h"

namespace hddl {

/// A loop is a recursive task that walks a chain of new static facts. So it is linear in the number
/// of values, and no planner can choose an order for it.
class Loops {
public:
  explicit Loops(Editor editor)
      : editor(editor), types(editor.model), fluents(fluentPredicates(editor.model)),
        knownPredicates(editor.model.predicates.size()), world(editor.model, types, fluents) {}

  /// Whether no action changes it, and it was in the model from the start.
  bool readsState(const Formula &formula) const;
  bool isStatic(PredicateId predicate) const {
    return predicate && predicate.index < knownPredicates && !fluents.contains(predicate);
  }
  const TypeIndex &typeIndex() const { return types; }

  /// A task that, for each value of `variables` that satisfies the static atoms of `guard`, needs
  /// `precondition` and does `body`. `locals` are chosen anew in each iteration. Needs a problem.
  TaskCall add(const Twine &name, const Schema &scope, ArrayRef<VariableId> variables,
               ArrayRef<Literal> guard, const Formula &precondition, std::vector<TaskCall> body,
               ArrayRef<VariableId> locals = {});

private:
  Editor editor;
  TypeIndex types;
  SymbolSet fluents;
  size_t knownPredicates;
  World world;
};

} // namespace hddl
