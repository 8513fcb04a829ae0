// An effect on a variable of a wide type can write a fact that its predicate's types rule out. Once
// a transformation spells that fact out, the declaration has to allow it.
#include "Pass/Declarations.h"

#include "Pass/Editing.h"

namespace hddl {

void completeDeclarations(Model &model) {
  model.promoteConstants();
  TypeIndex types(model);
  auto admit = [&](Schema &declaration, const Schema &scope, const auto &args) {
    for (auto [parameter, arg] : llvm::zip(declaration.variables, args))
      if (!types.mayFill(scope, arg, parameter.type))
        parameter.type = ObjectType;
  };
  auto admitAll = [&](const Schema &scope, const Formula &formula) {
    formula.walk([&](const Formula &part) {
      if (part.predicate)
        admit(model.predicates[part.predicate], scope, part.terms);
      else if (part.function)
        admit(model.functions[part.function], scope, part.terms);
    });
  };
  forEachCondition(model, admitAll);
  for (const Task &action : model.tasks)
    for (const Effect &effect : action.effects) {
      for (const Literal &literal : effect.literals)
        admit(model.predicates[literal.predicate], action, literal.args);
      for (const Cost &cost : effect.costs)
        if (cost.function)
          admit(model.functions[cost.function], action, cost.args);
      for (const Update &update : effect.updates) {
        admitAll(action, update.target);
        admitAll(action, update.amount);
      }
    }
  for (FactId fact : model.init.ids())
    admit(model.predicates[model.init.head(fact)], model.goal, model.init.args(fact));
  for (FunctionValueId id : model.values.terms.ids())
    admit(model.functions[model.values.terms.head(id)], model.goal, model.values.terms.args(id));
}

} // namespace hddl
