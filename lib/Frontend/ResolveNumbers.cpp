// The part of the resolver for comparisons, updates, action costs and values.
#include "Frontend/Resolver.h"
#include "IR/Arithmetic.h"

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

Formula Resolver::expression(const ast::Expr &written, bool isMetric) {
  StringRef head = written.call.head;
  if (written.kind != Kind::Arithmetic) {
    bool isKnown = bool(model.functions.lookup(head));
    if (!isKnown && looksLikeNumber(head) && written.call.args.empty())
      return Formula::of(number(head));
    if (!isKnown && isMetric && head.equals_insensitive("total-time") && written.call.args.empty())
      return Formula::of(FunctionId(), {});
    if (head.starts_with("?") || (!isKnown && model.objects.lookup(head)))
      diags.error(written.range, "'" + head + "' is an object, and a number is needed here");
    else if (!isKnown && model.hasCosts && head.equals_insensitive(costName))
      diags.error(written.range, "in this model '" + head + "' can only be increased");
    else
      return functionTerm(written.call);
    return Formula::of(Number(0));
  }
  Formula result = Formula::of(head == "+"   ? Formula::Kind::Sum
                               : head == "-" ? Formula::Kind::Difference
                               : head == "*" ? Formula::Kind::Product
                                             : Formula::Kind::Quotient,
                               {});
  result.range = written.range;
  for (const ast::Expr &part : written.parts)
    result.parts.push_back(expression(part, isMetric));
  if (result.parts.size() == 1 && head != "-")
    diags.error(written.range, "'" + head + "' needs two operands or more");
  // So that a negative number, and a fraction, read back as they were printed.
  auto isConstant = [](const Formula &part) { return part.kind == Formula::Kind::Constant; };
  if (head == "-" && result.parts.size() == 1 && isConstant(result.parts[0]))
    return Formula::of(-result.parts[0].number);
  return result;
}

bool Resolver::isObject(const ast::Expr &operand) const {
  StringRef word = operand.call.head;
  return operand.kind == Kind::Word &&
         (model.objects.lookup(word) || (!looksLikeNumber(word) && !model.functions.lookup(word)));
}

Formula Resolver::equalityOrComparison(const ast::Expr &written) {
  const ast::Expr &left = written.parts[0], &right = written.parts[1];
  Formula result;
  if (written.kind == Kind::Equal && isObject(left) && isObject(right)) {
    result.kind = Formula::Kind::Equal;
    result.terms = arguments(nullptr, {}, {left.call.head, right.call.head});
  } else {
    model.hasNumbers = true;
    auto relation = Relation::Less;
    while (nameOf(relation) != written.call.head)
      relation = static_cast<Relation>(static_cast<int>(relation) + 1);
    Formula first = expression(left);
    result = Formula::of(relation, std::move(first), expression(right));
  }
  result.range = written.range;
  return result;
}

/// In a model without numbers it is a number or a function term. Only an event can say more, and
/// what an event costs does not count.
Cost Resolver::cost(const ast::Expr &amount) {
  Formula value = expression(amount);
  if (value.kind == Formula::Kind::Value)
    return {0, value.function, value.terms};
  bool isPlain = value.kind == Formula::Kind::Constant && !value.number.isNegative();
  return {isPlain ? value.number.toDouble() : 0, {}, {}};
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
    return effect.literals.push_back(literal(*atom, true));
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
    return effect.costs.push_back(cost(written.parts[1]));
  model.hasNumbers = true;
  Formula changed = expression(written.parts[0]);
  if (changed.kind != Formula::Kind::Value && diags.errorCount() == 0)
    diags.error(written.parts[0].range, "only a function can be changed");
  if (StringRef word = written.parts[1].call.head; op == Update::Op::Assign &&
                                                   word.equals_insensitive("undefined") &&
                                                   !model.functions.lookup(word))
    return effect.updates.push_back(
        {Update::Op::Undefine, std::move(changed), Formula::of(Number(0))});
  effect.updates.push_back({op, std::move(changed), expression(written.parts[1])});
}

/// Undefined if it reads a function.
static Number constantValue(const Formula &expression, Diagnostics &diags) try {
  return evaluate(expression, [](const Formula &) { return Number(); });
} catch (const Overflow &overflow) {
  diags.error(expression.range, overflow.what());
  return {};
}

Valuation Resolver::values(const ast::Facts &written) {
  Schema noVariables;
  enter(noVariables);
  Valuation result;
  for (const auto &[term, text] : written.values) {
    unsigned errorsBefore = diags.errorCount();
    Number value = constantValue(expression(text), diags);
    if (!value.isDefined() && diags.errorCount() == errorsBefore)
      diags.error(text.range, "expected a number");
    if (term.head.equals_insensitive(costName) && !model.functions.lookup(costName))
      continue;
    Formula target = functionTerm(term);
    Objects args = valuesIn(target.terms, nullptr);
    if (Number earlier = result.find(target.function, args);
        earlier.isDefined() && earlier != value && diags.errorCount() == 0)
      diags.error(term.range, "this function already has another value");
    result.set(target.function, args, value);
  }
  scope = nullptr;
  return result;
}

} // namespace hddl
