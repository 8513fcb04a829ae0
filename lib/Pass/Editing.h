// Small edits to schemas that several passes make.
#pragma once

#include "IR/TypeIndex.h"
#include "Pass/PlanMap.h"

namespace hddl {

using VariableList = SmallVector<VariableId>;

/// Appends the variables among `terms` that are not listed yet.
void collectVariables(ArrayRef<Term> terms, VariableList &variables);
inline Terms termsOf(ArrayRef<VariableId> variables) {
  return {variables.begin(), variables.end()};
}

/// Calls `visit` on everything that has variables.
void forEachSchema(Model &model, function_ref<void(Schema &)> visit);

/// Renumbers the variables so that exactly `parameters` are the parameters, in this order.
void setParameters(Method &method, ArrayRef<VariableId> parameters);
void setParameters(Task &task, ArrayRef<VariableId> parameters);
/// The parameters of `schema`, followed by `more`.
VariableList parametersAnd(const Schema &schema, ArrayRef<VariableId> more);

/// Gives each action of a model without costs the cost 1, so that helper actions to come are free.
void makeCostsExplicit(Model &model);

/// A model, and the map that has to grow with it.
struct Editor {
  Model &model;
  PlanMap &map;

  /// A compound helper task over some variables of `scope`, and its call from there.
  TaskCall addHelperTask(const Twine &name, const Schema &scope, ArrayRef<VariableId> parameters);
  /// A method for `head`, written in the variables of `scope`. Those that it uses become its own.
  MethodId addHelperMethod(const Twine &name, const Schema &scope, TaskCall head,
                           Formula precondition, std::vector<TaskCall> subtasks);
  /// A helper action without a precondition, and its call from `scope`.
  TaskCall addHelperAction(const Twine &name, const Schema &scope, Effect effect);
  /// A new predicate over some variables of `scope`, and its atom there.
  Literal addPredicate(const Twine &name, const Schema &scope, ArrayRef<VariableId> parameters);
  /// Makes the initial network one helper task, whose method is the old network.
  void wrapRoot();
};

} // namespace hddl
