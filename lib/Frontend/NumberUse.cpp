// Looks at every condition and effect once.
#include "Frontend/NumberUse.h"

#include "llvm/ADT/StringExtras.h"

namespace hddl {
namespace {

using Kind = ast::Expr::Kind;

bool declares(ArrayRef<ast::Declaration> all, StringRef name) {
  return llvm::any_of(
      all, [&](const ast::Declaration &each) { return each.name.equals_insensitive(name); });
}

bool isNamed(const ast::Expr &operand, StringRef name) {
  return operand.kind != Kind::Arithmetic && operand.call.head.equals_insensitive(name) &&
         operand.call.args.empty();
}

struct Survey {
  const ast::Definition &domain;
  NumberUse &use;
  bool addsCosts = false;

  void visit(const ast::Expr &expr) {
    auto isNumeric = [&](const ast::Expr &operand) {
      return operand.kind != Kind::Word || declares(domain.functions, operand.call.head);
    };
    use.namesTotalCost |= isNamed(expr, TotalCost);
    if (expr.kind == Kind::Update && !declares(domain.predicates, expr.call.head)) {
      bool isCost = expr.call.head.equals_insensitive("increase") &&
                    isNamed(expr.parts[0], use.costName) &&
                    expr.parts[1].kind != Kind::Arithmetic && !isNamed(expr.parts[1], use.costName);
      (isCost ? addsCosts : use.goesBeyondCosts) = true;
    } else if (expr.kind == Kind::Compare || expr.kind == Kind::Equal ||
               expr.kind == Kind::Update) {
      use.goesBeyondCosts |= expr.kind == Kind::Compare || llvm::any_of(expr.parts, isNumeric);
    }
    for (const ast::Expr &part : expr.parts)
      visit(part);
  }
};

} // namespace

NumberUse::NumberUse(const ast::Definition &domain, const ast::Definition *problem) {
  const ast::Expr *metric = problem && problem->metric ? &*problem->metric : nullptr;
  auto isCounter = [&](StringRef name) {
    return llvm::any_of(domain.functions, [&](const ast::Declaration &function) {
      return function.name.equals_insensitive(name) && function.parameters.empty();
    });
  };
  if (metric && isCounter(metric->call.head) && !isCounter(TotalCost))
    costName = metric->call.head;

  Survey survey{domain, *this};
  for (const ast::Declaration &each :
       llvm::concat<const ast::Declaration>(domain.tasks, domain.methods)) {
    if (!each.isAction && !each.task)
      continue;
    survey.visit(each.precondition);
    survey.visit(each.constraints);
    survey.visit(each.effect);
  }
  if (problem) {
    survey.visit(problem->goal);
    if (problem->network)
      survey.visit(problem->network->constraints);
    for (const auto &[term, value] : problem->facts.values) {
      goesBeyondCosts |= value.kind == Kind::Arithmetic;
      namesTotalCost |= term.head.equals_insensitive(TotalCost);
    }
  }
  if (metric) {
    // Without costs, both their sum and the time of a plan are its number of actions.
    bool hasCosts = survey.addsCosts || declares(domain.functions, costName);
    goesBeyondCosts |= problem->maximizes || !(isNamed(*metric, costName) ||
                                               (!hasCosts && isNamed(*metric, "total-time")));
    survey.visit(*metric);
  }
  if (goesBeyondCosts)
    costName = TotalCost;
}

} // namespace hddl
