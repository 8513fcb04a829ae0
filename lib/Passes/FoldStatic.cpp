// --fold-static: atoms that no action changes take their value from the initial state.
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

#include "Analysis/Fluents.h"

namespace hddl {

static bool foldStatic(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  SymbolSet fluents = fluentPredicates(model), occurring(model);
  for (FactId fact : model.init.ids())
    occurring.insert(model.init.head(fact));

  model.forEachCondition([&](Schema &scope, Formula &condition) {
    condition.walk([&](Formula &part) {
      const auto *quantifier = part.as<Quantifier>();
      if (quantifier && llvm::any_of(quantifier->variables, [&](Term term) {
            return types.members(scope.variables[term.variable()].type).empty();
          }))
        part = Formula::constant(quantifier->isUniversal);
    });
  });
  normalizeWith(model, types, [&](const Atom &atom) -> std::optional<bool> {
    if (fluents.contains(atom.predicate))
      return std::nullopt;
    if (!occurring.contains(atom.predicate))
      return false;
    if (llvm::any_of(atom.args, [](Term term) { return term.isVariable(); }))
      return std::nullopt;
    return bool(model.init.find(atom.predicate, valuesIn(atom.args, nullptr)));
  });
  return true;
}

const Pass FoldStaticPass = {.name = "fold-static",
                             .summary = "Replace what the initial state decides for good",
                             .run = foldStatic,
                             .needsProblem = true};

} // namespace hddl
