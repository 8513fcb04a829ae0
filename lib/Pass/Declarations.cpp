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
  auto admitIn = [&](const Schema &scope) {
    return [&](Symbol symbol, ArrayRef<Term> args) {
      admit(model.declarationOf(symbol), scope, args);
    };
  };
  model.forEachCondition([&](Schema &scope, Formula &each) { forEachRead(each, admitIn(scope)); });
  for (const Task &action : model.tasks)
    for (const Effect &effect : action.effects) {
      forEachRead(effect, admitIn(action));
      forEachWrite(effect, admitIn(action));
    }
  for (FactId fact : model.init.ids())
    admit(model.predicates[model.init.head(fact)], model.goal, model.init.args(fact));
  for (FunctionValueId id : model.values.terms.ids())
    admit(model.functions[model.values.terms.head(id)], model.goal, model.values.terms.args(id));
}

} // namespace hddl
