// The part of the resolver for comparisons, updates, action costs and values.
#include "Frontend/Resolver.h"

namespace hddl {

using Kind = ast::Expr::Kind;

Number Resolver::number(StringRef written) {
  std::optional<Number> value = Number::parse(written);
  if (!value)
    diags.error(rangeOf(written), "expected a number, found '" + written + "'");
  else if (!value->isExact() && model.hasNumbers)
    diags.error(rangeOf(written), "this number has too many digits to be held exactly");
  return value && (value->isExact() || !model.hasNumbers) ? *value : Number(0);
}

static bool looksLikeNumber(StringRef word) {
  return llvm::isDigit(word.front()) || word.front() == '+' || word.front() == '.';
}

Expression Resolver::expression(const ast::Expr &written, bool isMetric) {
  StringRef head = written.call.head;
  if (written.kind != Kind::Arithmetic) {
    bool isKnown = bool(model.functions.lookup(head));
    if (!isKnown && looksLikeNumber(head) && written.call.args.empty())
      return number(head);
    if (!isKnown && isMetric && head.equals_insensitive("total-time") && written.call.args.empty())
      return TotalTime();
    if (head.starts_with("?") || (!isKnown && model.objects.lookup(head)))
      diags.error(written.range, "'" + head + "' is an object, and a number is needed here");
    else if (!isKnown && model.hasCosts && head.equals_insensitive(costName))
      diags.error(written.range, "in this model '" + head + "' can only be increased");
    else
      return functionTerm(written.call);
    return Number(0);
  }
  Arithmetic result{Arithmetic::Op::Add};
  while (nameOf(result.op) != head)
    result.op = static_cast<Arithmetic::Op>(static_cast<int>(result.op) + 1);
  for (const ast::Expr &part : written.parts)
    result.operands.push_back(expression(part, isMetric));
  if (result.operands.size() == 1 && head != "-")
    diags.error(written.range, "'" + head + "' needs two operands or more");
  // So that a negative number, and a fraction, read back as they were printed.
  if (const auto *only = result.operands[0].as<Number>(); only && result.operands.size() == 1)
    return -*only;
  return result;
}

bool Resolver::isObject(const ast::Expr &operand) const {
  StringRef word = operand.call.head;
  return operand.kind == Kind::Word &&
         (model.objects.lookup(word) || (!looksLikeNumber(word) && !model.functions.lookup(word)));
}

Formula Resolver::equalityOrComparison(const ast::Expr &written) {
  const ast::Expr &left = written.parts[0], &right = written.parts[1];
  if (written.kind == Kind::Equal && isObject(left) && isObject(right))
    return Equality{arguments(nullptr, {}, {left.call.head, right.call.head})};
  model.hasNumbers = true;
  auto relation = Relation::Less;
  while (nameOf(relation) != written.call.head)
    relation = static_cast<Relation>(static_cast<int>(relation) + 1);
  return Comparison{relation, expression(left), expression(right)};
}

/// In a model without numbers it is a number or a function term. Only an event can say more, and
/// what an event costs does not count.
Cost Resolver::cost(const ast::Expr &amount) {
  Expression value = expression(amount);
  if (const auto *term = value.as<FunctionTerm>())
    return {0, *term};
  const auto *number = value.as<Number>();
  return {number && !number->isNegative() ? number->toDouble() : 0};
}

/// The atom that `(assign a b)` is if `assign` is a predicate. A type looks like a negative
/// operand.
static std::optional<ast::Call> asAtom(const ast::Expr &update) {
  ast::Call atom = update.call;
  for (const ast::Expr &operand : update.parts) {
    bool isType = operand.kind == Kind::Arithmetic && operand.parts[0].kind == Kind::Word &&
                  operand.range.Start.getPointer() == operand.call.head.begin();
    if (operand.kind == Kind::Word)
      atom.args.push_back(operand.call.head);
    else if (isType && !atom.args.empty())
      atom.annotations.push_back({atom.args.back(), {operand.parts[0].call.head}});
    else
      return std::nullopt;
  }
  return atom;
}

void Resolver::addUpdate(const ast::Expr &written, Effect &effect) {
  StringRef head = written.call.head;
  if (std::optional<ast::Call> atom =
          model.predicates.lookup(head) ? asAtom(written) : std::nullopt)
    return effect.changes.push_back(literal(*atom, true));
  if (written.parts.size() != 2 || written.parts[0].kind == Kind::Arithmetic)
    return diags.error(written.range, "'" + head +
                                          "' needs a function and then a number, as in '(" + head +
                                          " (fuel ?truck) 10)'");
  auto op = Update::Op::Assign;
  while (!nameOf(op).equals_insensitive(head))
    op = static_cast<Update::Op>(static_cast<int>(op) + 1);
  const ast::Call &target = written.parts[0].call;
  if (op == Update::Op::Increase && target.head.equals_insensitive(costName) &&
      target.args.empty() && !model.functions.lookup(costName))
    return effect.changes.push_back(cost(written.parts[1]));
  model.hasNumbers = true;
  Expression changed = expression(written.parts[0]);
  if (!changed.is<FunctionTerm>() && diags.errorCount() == 0)
    diags.error(written.parts[0].range, "only a function can be changed");
  StringRef word = written.parts[1].call.head;
  bool undefines = op == Update::Op::Assign && word.equals_insensitive("undefined") &&
                   !model.functions.lookup(word);
  Expression amount = undefines ? Number(0) : expression(written.parts[1]);
  if (const auto *term = changed.as<FunctionTerm>())
    effect.changes.emplace_back(
        Update{undefines ? Update::Op::Undefine : op, *term, std::move(amount), target.range});
}

/// Undefined if it reads a function.
static Number constantValue(const Expression &expression, SMRange range, Diagnostics &diags) try {
  return evaluate(expression, [](const FunctionTerm &) { return Number(); });
} catch (const Overflow &overflow) {
  diags.error(range, overflow.what());
  return {};
}

Valuation Resolver::values(const ast::Facts &written) {
  Schema noVariables;
  enter(noVariables);
  Valuation result;
  for (const auto &[term, text] : written.values) {
    unsigned errorsBefore = diags.errorCount();
    Number value = constantValue(expression(text), text.range, diags);
    if (!value.isDefined() && diags.errorCount() == errorsBefore)
      diags.error(text.range, "expected a number");
    if (term.head.equals_insensitive(costName) && !model.functions.lookup(costName))
      continue;
    FunctionTerm target = functionTerm(term);
    Objects args = valuesIn(target.args, nullptr);
    if (Number earlier = result.find(target.function, args);
        earlier.isDefined() && earlier != value && diags.errorCount() == 0)
      diags.error(term.range, "this function already has another value");
    result.set(target.function, args, value);
  }
  scope = nullptr;
  return result;
}

} // namespace hddl
