// Each visitor names every kind.
#include "IR/Access.h"

namespace hddl {

void forEachRead(const Expression &expression, AccessVisitor visit) {
  expression.forEachFunctionTerm(
      [&](const FunctionTerm &term) { visit(term.function, term.args); });
}

void forEachRead(const Formula &formula, AccessVisitor visit) {
  formula.match(
      ignore<Junction, Negation, Quantifier, Equality, SortTest>,
      [&](const Atom &atom) { visit(atom.predicate, atom.args); },
      [&](const Comparison &comparison) {
        forEachRead(*comparison.left, visit);
        forEachRead(*comparison.right, visit);
      });
  for (const Formula &part : formula.parts())
    forEachRead(part, visit);
}

void forEachRead(const Effect &effect, AccessVisitor visit) {
  forEachRead(effect.when, visit);
  for (const Change &change : effect.changes)
    change.match(
        ignore<Literal>,
        [&](const Cost &cost) {
          if (cost.term)
            visit(cost.term->function, cost.term->args);
        },
        [&](const Update &update) { forEachRead(*update.amount, visit); });
}

void forEachWrite(const Effect &effect, AccessVisitor visit) {
  for (const Change &change : effect.changes)
    change.match([&](const Literal &literal) { visit(literal.predicate, literal.args); },
                 ignore<Cost>,
                 [&](const Update &update) { visit(update.target.function, update.target.args); });
}

static void forEachArgument(Expression &expression, function_ref<void(Term &)> visit) {
  expression.walk([&](Expression &part) {
    part.match(ignore<Number, TotalTime, Arithmetic>,
               [&](FunctionTerm &term) { llvm::for_each(term.args, visit); });
  });
}

void forEachTerm(Formula &formula, function_ref<void(Term &)> visit) {
  formula.match(
      ignore<Junction, Negation>,
      [&](Quantifier &quantifier) { llvm::for_each(quantifier.variables, visit); },
      [&](Atom &atom) { llvm::for_each(atom.args, visit); },
      [&](Equality &equality) { llvm::for_each(equality.args, visit); },
      [&](SortTest &test) { visit(test.term); },
      [&](Comparison &comparison) {
        forEachArgument(*comparison.left, visit);
        forEachArgument(*comparison.right, visit);
      });
  for (Formula &part : formula.parts())
    forEachTerm(part, visit);
}

void forEachTerm(Change &change, function_ref<void(Term &)> visit) {
  change.match([&](Literal &literal) { llvm::for_each(literal.args, visit); },
               [&](Cost &cost) {
                 if (cost.term)
                   llvm::for_each(cost.term->args, visit);
               },
               [&](Update &update) {
                 llvm::for_each(update.target.args, visit);
                 forEachArgument(*update.amount, visit);
               });
}

void forEachTerm(Effect &effect, function_ref<void(Term &)> visit) {
  llvm::for_each(effect.forall, visit);
  forEachTerm(effect.when, visit);
  for (Change &change : effect.changes)
    forEachTerm(change, visit);
}

} // namespace hddl
