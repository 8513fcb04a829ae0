// --fold-static: atoms that no action changes take their value from the initial state.
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

#include "Analysis/Fluents.h"

namespace hddl {

static bool foldStatic(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  PredicateSet fluents = fluentPredicates(model), occurring(model);
  for (FactId fact : model.init.ids())
    occurring.insert(model.init.head(fact));

  forEachCondition(model, [&](Schema &scope, Formula &condition) {
    condition.walk([&](Formula &part) {
      if (part.isQuantifier() && llvm::any_of(part.terms, [&](Term term) {
            return types.members(scope.variables[term.variable()].type).empty();
          }))
        part = Formula::constant(part.kind == Formula::Kind::Forall);
    });
  });
  normalizeWith(model, types, [&](const Formula &atom) -> std::optional<bool> {
    if (fluents.contains(atom.predicate))
      return std::nullopt;
    if (!occurring.contains(atom.predicate))
      return false;
    if (llvm::any_of(atom.terms, [](Term term) { return term.isVariable(); }))
      return std::nullopt;
    return bool(model.init.find(atom.predicate, valuesIn(atom.terms, nullptr)));
  });
  return true;
}

const Pass FoldStaticPass = {.name = "fold-static",
                             .summary = "Replace what the initial state decides for good",
                             .run = foldStatic,
                             .needsProblem = true};

} // namespace hddl
