// --normalize, --fold-static and --infer-preconditions.
#include "Transforms/Editing.h"
#include "Transforms/Passes.h"

#include "Analysis/Needs.h"
#include "IR/Printer.h"

namespace hddl {

using Kind = Formula::Kind;

/// `(when (p) (not (p)))` just deletes p. `(when (not (p)) (p))` just adds it, unless something
/// else may delete it at the same time.
static bool isGuardRedundant(const Effect &effect, ArrayRef<Effect> all) {
  std::optional<Literal> guard = effect.when.asLiteral();
  if (!guard || effect.literals.size() != 1 || !effect.costs.empty() ||
      !(effect.literals.front() == guard->negated()))
    return false;
  return guard->positive || llvm::none_of(all, [&](const Effect &other) {
           return llvm::any_of(other.literals, [&](const Literal &literal) {
             return !literal.positive && literal.predicate == guard->predicate;
           });
         });
}

static void mergeEffects(std::vector<Effect> &effects) {
  for (Effect &effect : effects)
    if (isGuardRedundant(effect, effects))
      effect.when = Formula();
  std::vector<Effect> merged(1);
  for (Effect &effect : effects) {
    if (effect.isUnconditional()) {
      llvm::append_range(merged.front().literals, effect.literals);
      llvm::append_range(merged.front().costs, effect.costs);
    } else if (!effect.when.isFalse()) {
      merged.push_back(std::move(effect));
    }
  }
  llvm::erase_if(merged,
                 [](const Effect &each) { return each.literals.empty() && each.costs.empty(); });
  effects = std::move(merged);
}

/// A variable that fills a parameter of a narrower type can have that type from the start.
static void narrowVariables(const Model &model, const TypeIndex &types, Method &method) {
  auto narrow = [&](const TaskCall &call) {
    for (auto [arg, parameter] : llvm::zip(call.args, model.tasks[call.task].parameters()))
      if (arg.isVariable() &&
          !types.isSubtype(method.variables[arg.variable()].type, parameter.type) &&
          types.isSubtype(parameter.type, method.variables[arg.variable()].type))
        method.variables[arg.variable()].type = parameter.type;
  };
  if (method.head.task)
    narrow(method.head);
  llvm::for_each(method.subtasks, narrow);
}

static void normalizeWith(Model &model, const TypeIndex &types,
                          function_ref<std::optional<bool>(const Formula &)> decideAtom) {
  forEachCondition(model, [&](Schema &scope, Formula &condition) {
    if (condition.isTrue())
      return;
    condition = normalized(condition, true, [&](const Formula &leaf) -> std::optional<bool> {
      if (leaf.kind != Kind::Sort)
        return leaf.kind == Kind::Atom && decideAtom ? decideAtom(leaf) : std::nullopt;
      Term term = leaf.terms.front();
      if (term.isVariable() ? types.isSubtype(scope.variables[term.variable()].type, leaf.type)
                            : types.has(term.object(), leaf.type))
        return true;
      return !term.isVariable() && model.hasProblem ? std::optional(false) : std::nullopt;
    });
  });
  for (Task &task : model.tasks)
    mergeEffects(task.effects);
}

bool normalize(PassContext &context) {
  Model &model = context.model;
  TypeIndex types(model);
  model.forEachNetwork([&](Method &method) { narrowVariables(model, types, method); });
  normalizeWith(model, types, nullptr);
  return true;
}

bool foldStatic(PassContext &context) {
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
        part = Formula::constant(part.kind == Kind::Forall);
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

/// A need of a subtask may, with the method's arguments put in, be an atom that no one could write.
static bool isWellTyped(const Model &model, const TypeIndex &types, const Method &method,
                        const Literal &literal) {
  return !literal.predicate ||
         llvm::equal(literal.args, model.predicates[literal.predicate].parameters(),
                     [&](Term arg, const Variable &parameter) {
                       return arg.isVariable()
                                  ? types.isSubtype(method.variables[arg.variable()].type,
                                                    parameter.type)
                                  : types.has(arg.object(), parameter.type);
                     });
}

bool inferPreconditions(PassContext &context) {
  Model &model = context.model;
  if (const Method *partial = model.firstPartialOrder()) {
    context.diags.error(
        partial->range,
        "--infer-preconditions is unsound here: " + describeMethod(*partial) +
            " is partially ordered, so another task may provide what a subtask needs");
    return false;
  }
  TypeIndex types(model);
  Hierarchy hierarchy(model, types, PredicateSet(model));
  Needs needs(model, hierarchy);
  for (Method &method : model.methods) {
    if (!needs.isRefinable(method))
      continue;
    std::vector<Literal> known;
    collectLiterals(method.precondition, known);
    for (const SubtaskNeed &need : needs.ofSubtasks(method))
      if (need.earliest == 0 && !llvm::is_contained(known, need.literal) &&
          isWellTyped(model, types, method, need.literal)) {
        known.push_back(need.literal);
        method.precondition.conjoin(Formula::of(need.literal));
      }
  }
  return true;
}

} // namespace hddl
