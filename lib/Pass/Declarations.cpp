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
  forEachCondition(model, [&](Schema &scope, Formula &condition) {
    condition.walk([&](Formula &part) {
      if (part.predicate)
        admit(model.predicates[part.predicate], scope, part.terms);
    });
  });
  for (const Task &action : model.tasks)
    for (const Effect &effect : action.effects) {
      for (const Literal &literal : effect.literals)
        admit(model.predicates[literal.predicate], action, literal.args);
      for (const Cost &cost : effect.costs)
        if (cost.function)
          admit(model.functions[cost.function], action, cost.args);
    }
  for (FactId fact : model.init.ids())
    admit(model.predicates[model.init.head(fact)], model.goal, model.init.args(fact));
}

} // namespace hddl
