// One function for each rule of the grammar.
#include "Frontend/ASTBuilder.h"

#include <array>

using Grammar = hddl_grammar::HDDLParser;

namespace hddl {
namespace {

using Kind = ast::Expr::Kind;

StringRef word(const antlr4::Token *token) { return SourceToken::of(token).word; }

SMRange span(const antlr4::ParserRuleContext &rule) {
  return {rangeOf(SourceToken::of(rule.start).text).Start, rangeOf(word(rule.stop)).End};
}

[[noreturn]] void fail(StringRef where, const Twine &message) {
  throw SyntaxError{{rangeOf(where), message.str()}};
}

ast::Type type(const Grammar::TypeContext &rule) {
  ast::Type result;
  for (const antlr4::Token *name : rule.names)
    result.push_back(word(name));
  return result;
}

/// Of any rule that starts with a head and has `args`.
template <typename Rule> ast::Call call(const Rule &rule) {
  ast::Call result{word(rule.start), {}, span(rule)};
  for (const antlr4::Token *arg : rule.args)
    result.args.push_back(word(arg));
  if constexpr (requires { rule.types; })
    for (const Grammar::TypeContext *written : rule.types) {
      StringRef typeWord = word(written->start);
      auto *next =
          llvm::find_if(result.args, [&](StringRef arg) { return arg.begin() > typeWord.begin(); });
      if (next == result.args.begin())
        fail(typeWord, "a type must follow the argument that it is for");
      result.annotations.push_back({next[-1], type(*written)});
    }
  return result;
}

ast::Call function(const Grammar::FunctionContext &rule) {
  return rule.plain ? call(*rule.plain) : ast::Call{word(rule.bare), {}, span(rule)};
}

template <typename Rule> void addTypedNames(const Rule &rule, ast::TypedNames &result) {
  auto name = rule.names.begin();
  for (const Grammar::TypeContext *written : rule.types) {
    StringRef typeWord = word(written->start);
    // An empty group, `- t`, is allowed: generators write it for a type without objects.
    for (; name != rule.names.end() && word(*name).begin() < typeWord.begin(); ++name)
      result.push_back({word(*name), type(*written)});
  }
  for (; name != rule.names.end(); ++name)
    result.push_back({word(*name), {}});
}

ast::TypedNames nameList(const Grammar::NameListContext &rule) {
  ast::TypedNames result;
  if (rule.first)
    result.push_back({word(rule.start),
                      rule.rest->types.empty() ? ast::Type() : type(*rule.rest->types.front())});
  addTypedNames(*rule.rest, result);
  return result;
}

Kind kindOf(const antlr4::Token *op) {
  switch (op ? op->getType() : size_t(Grammar::HEAD)) {
  case Grammar::OPEN:
  case Grammar::AND:
    return Kind::And;
  case Grammar::OR:
    return Kind::Or;
  case Grammar::NOT:
    return Kind::Not;
  case Grammar::IMPLY:
    return Kind::Imply;
  case Grammar::EXISTS:
    return Kind::Exists;
  case Grammar::FORALL:
    return Kind::Forall;
  case Grammar::EQUALS:
    return Kind::Equal;
  case Grammar::SORTOF:
    return Kind::Sort;
  case Grammar::WHEN:
    return Kind::When;
  case Grammar::BEFORE:
  case Grammar::COMPARISON:
    return Kind::Compare;
  case Grammar::INCREASE:
  case Grammar::UPDATE:
    return Kind::Update;
  default:
    return Kind::Atom;
  }
}

ast::Expr atom(ast::Call written) {
  return {Kind::Atom, written.range, std::move(written), {}, {}, {}};
}

ast::Expr expression(const Grammar::ExpressionContext &rule) {
  if (rule.plain)
    return atom(call(*rule.plain));
  ast::Expr result{Kind::Arithmetic, span(rule), {}, {}, {}, {}};
  if (rule.bare) {
    ast::Expr bare{Kind::Word, rangeOf(word(rule.bare)), {word(rule.bare), {}, span(rule)}, {}, {},
                   {}};
    if (!rule.sign)
      return bare;
    result.parts.push_back(std::move(bare));
  }
  result.call.head = word(rule.bare ? rule.sign : rule.op);
  for (const Grammar::ExpressionContext *operand : rule.operands)
    result.parts.push_back(expression(*operand));
  return result;
}

ast::Expr formula(const Grammar::FormulaContext &rule) {
  if (rule.plain) {
    ast::Expr plain = atom(call(*rule.plain));
    // `typeof` is another name for `sortof`, and is not reserved.
    if (plain.call.head.equals_insensitive("typeof") && plain.call.args.size() == 1 &&
        plain.call.annotations.size() == 1) {
      plain.kind = Kind::Sort;
      plain.sort = std::exchange(plain.call.annotations, {}).front().type;
    }
    return plain;
  }
  ast::Expr result{kindOf(rule.op), span(rule), call(rule), {}, {}, {}};
  if (rule.sort)
    result.sort = type(*rule.sort);
  if (rule.variables)
    addTypedNames(*rule.variables, result.variables);
  result.parts.reserve(rule.parts.size() + rule.operands.size());
  for (const Grammar::ExpressionContext *operand : rule.operands)
    result.parts.push_back(expression(*operand));
  for (const Grammar::FormulaContext *part : rule.parts)
    result.parts.push_back(formula(*part));
  return result;
}

ast::Expr effect(const Grammar::EffectContext &rule) {
  ast::Expr result{kindOf(rule.op), span(rule), {}, {}, {}, {}};
  if (rule.plain || rule.head || result.kind == Kind::Update)
    result.call = rule.plain ? call(*rule.plain) : call(rule);
  if (rule.variables)
    addTypedNames(*rule.variables, result.variables);
  if (rule.condition)
    result.parts.push_back(formula(*rule.condition));
  for (const Grammar::ExpressionContext *operand : rule.operands)
    result.parts.push_back(expression(*operand));
  for (const Grammar::EffectContext *part : rule.parts)
    result.parts.push_back(effect(*part));
  return result;
}

void addField(const Grammar::FieldContext &field, ast::Declaration &result) {
  switch (field.key->getType()) {
  case Grammar::PARAMETERS:
    return addTypedNames(*field.variables, result.parameters);
  case Grammar::TASK:
  case Grammar::ACTION:
    if (field.number)
      fail(word(field.number), "expected a task, as in '(name arg ...)'");
    result.task = call(*field.task);
    return;
  case Grammar::PRECONDITION:
  case Grammar::WHILE:
  case Grammar::GOAL:
    result.precondition = formula(*field.condition);
    return;
  case Grammar::CONSTRAINTS:
    result.constraints = formula(*field.condition);
    return;
  case Grammar::EFFECT:
    result.effect = effect(*field.change);
    return;
  case Grammar::ORDERING:
    for (const Grammar::OrderingContext *chain : field.pairs) {
      StringRef earlier = chain->infix ? word(chain->start) : "";
      for (const antlr4::Token *label : chain->labels) {
        if (!earlier.empty())
          result.orderings.push_back({earlier, word(label)});
        earlier = word(label);
      }
    }
    return;
  case Grammar::CAUSAL_LINKS:
    result.causalLinks = field.links->parts.empty() ? "" : word(field.key);
    return;
  default:
    result.isOrdered = field.key->getType() == Grammar::ORDERED_SUBTASKS;
    for (const Grammar::SubtaskContext *step : field.steps)
      result.subtasks.push_back(step->labelled
                                    ? ast::Subtask{word(step->start), call(*step->labelled)}
                                    : ast::Subtask{{}, call(*step)});
  }
}

/// Returns the keys of the section's fields.
SmallVector<size_t> checkKeys(const Grammar::SectionContext &section, StringRef name,
                              std::initializer_list<size_t> allowed) {
  SmallVector<size_t> seen;
  for (const Grammar::FieldContext *field : section.fields) {
    size_t key = field->key->getType();
    if (key == Grammar::ORDERED_SUBTASKS)
      key = Grammar::SUBTASKS;
    StringRef keyword = word(field->key);
    if (!llvm::is_contained(allowed, key))
      fail(keyword, "'" + keyword + "' does not belong in '(" + word(section.key) + "'");
    if (llvm::is_contained(seen, key))
      fail(keyword, "'" + name + "' already has its " + describeToken(key));
    seen.push_back(key);
  }
  return seen;
}

ast::Declaration declaration(const Grammar::SectionContext &section,
                             std::initializer_list<size_t> allowed) {
  ast::Declaration result;
  result.name = word(section.name ? section.name : section.key);
  checkKeys(section, result.name, allowed);
  for (const Grammar::FieldContext *field : section.fields)
    addField(*field, result);
  return result;
}

struct EventSyntax {
  llvm::StringLiteral keyword;
  size_t required;
  std::array<size_t, 2> optional = {};
};

constexpr auto EventSyntaxes = std::to_array<EventSyntax>({
    {":disturbance", Grammar::EFFECT},
    {":failed", Grammar::ACTION, {Grammar::EFFECT}},
    {":unplanned", Grammar::ACTION},
    {":forbid", Grammar::ACTION, {Grammar::WHILE}},
    {":allow", Grammar::ACTION},
    {":new-objects", Grammar::OBJECTS},
    {":new-task", Grammar::TASK, {Grammar::AHEAD_OF, Grammar::UNORDERED}},
    {":cancel", Grammar::TASK},
    {":new-goal", Grammar::GOAL},
});

void addEventField(const Grammar::FieldContext &field, ast::Event &result) {
  size_t key = field.key->getType();
  if (key == Grammar::AFTER)
    result.after = word(field.position);
  else if (key == Grammar::OBJECTS)
    result.objects = nameList(*field.names);
  else if (key == Grammar::UNORDERED)
    result.isUnordered = true;
  else if (key == Grammar::AHEAD_OF || result.name.equals_insensitive(":cancel"))
    result.target = field.number ? ast::Call{word(field.number)} : call(*field.task);
  else
    addField(field, result);
}

ast::Event event(const Grammar::SectionContext &section) {
  ast::Event result;
  result.name = word(section.key);
  const EventSyntax &syntax = *llvm::find_if(EventSyntaxes, [&](const EventSyntax &each) {
    return result.name.equals_insensitive(each.keyword);
  });
  SmallVector<size_t> keys =
      checkKeys(section, result.name,
                {Grammar::AFTER, syntax.required, syntax.optional[0], syntax.optional[1]});
  if (!llvm::is_contained(keys, Grammar::AFTER) || !llvm::is_contained(keys, syntax.required))
    fail(result.name,
         "'(" + result.name + "' needs both ':after' and " + describeToken(syntax.required));
  for (const Grammar::FieldContext *field : section.fields)
    addEventField(*field, result);
  if (result.target && result.isUnordered)
    fail(result.name, "a new task can have ':before' or ':unordered', but not both");
  return result;
}

void addSignatures(const Grammar::SectionContext &section,
                   SmallVectorImpl<ast::Declaration> &result) {
  for (const antlr4::Token *returned : section.results)
    if (!word(returned).equals_insensitive("number"))
      fail(word(returned), "functions whose value is an object are not supported; use a predicate "
                           "with one more argument");
  for (const Grammar::SignatureContext *signature : section.signatures) {
    result.emplace_back().name = word(signature->start);
    addTypedNames(*signature->variables, result.back().parameters);
  }
}

} // namespace

void addSection(Grammar::SectionContext &section, ast::Definition &definition) {
  switch (section.key->getType()) {
  case Grammar::TYPES_SECTION:
    return addTypedNames(*section.names, definition.types);
  case Grammar::CONSTANTS_SECTION:
  case Grammar::OBJECTS_SECTION:
    return addTypedNames(*section.names, definition.objects);
  case Grammar::PREDICATES_SECTION:
    return addSignatures(section, definition.predicates);
  case Grammar::FUNCTIONS_SECTION:
    return addSignatures(section, definition.functions);
  case Grammar::TASK_SECTION:
    return definition.tasks.push_back(
        declaration(section, {Grammar::PARAMETERS, Grammar::PRECONDITION, Grammar::EFFECT}));
  case Grammar::ACTION_SECTION:
  case Grammar::DEVIATION_SECTION:
    definition.tasks.push_back(
        declaration(section, {Grammar::PARAMETERS, Grammar::PRECONDITION, Grammar::EFFECT}));
    definition.tasks.back().isAction = true;
    return;
  case Grammar::METHOD_SECTION:
    return definition.methods.push_back(
        declaration(section, {Grammar::PARAMETERS, Grammar::TASK, Grammar::PRECONDITION,
                              Grammar::EFFECT, Grammar::SUBTASKS, Grammar::ORDERING,
                              Grammar::CONSTRAINTS, Grammar::CAUSAL_LINKS}));
  case Grammar::HTN_SECTION:
    definition.network =
        declaration(section, {Grammar::PARAMETERS, Grammar::SUBTASKS, Grammar::ORDERING,
                              Grammar::CONSTRAINTS, Grammar::CAUSAL_LINKS});
    return;
  case Grammar::DISTURBANCE_SECTION:
  case Grammar::EVENT_SECTION:
    return definition.events.push_back(event(section));
  case Grammar::DOMAIN:
  case Grammar::DOMAIN_SECTION:
    definition.domainName = word(section.name);
    return;
  case Grammar::PROBLEM_SECTION:
    definition.problemName = word(section.name);
    return;
  case Grammar::EXECUTED_SECTION:
    definition.executed = word(section.name);
    return;
  case Grammar::GOAL_SECTION:
    if (section.goal)
      definition.goal = formula(*section.goal);
    return;
  case Grammar::METRIC_SECTION:
    definition.maximizes = word(section.name).equals_insensitive("maximize");
    if (!definition.maximizes && !word(section.name).equals_insensitive("minimize"))
      fail(word(section.name), "expected 'minimize' or 'maximize'");
    definition.metric = expression(*section.metric);
    return;
  default: // The requirements follow from what a model uses.
    return;
  }
}

void parseEventField(Grammar &parser, ast::EventField field, ast::Event &event) {
  switch (field) {
  case ast::EventField::Task:
    event.task = call(*parser.call());
    return;
  case ast::EventField::Target:
    event.target = parser.getCurrentToken()->getType() == Grammar::NAME
                       ? ast::Call{word(parser.consume())}
                       : call(*parser.call());
    return;
  case ast::EventField::Condition:
    event.precondition = formula(*parser.formula());
    return;
  case ast::EventField::Effect:
    event.effect = effect(*parser.effect());
    return;
  case ast::EventField::Objects:
    return addTypedNames(*parser.typedNames(), event.objects);
  }
}

void addOnly(Grammar::OnlyContext &only, ast::Facts &facts) {
  if (const auto &types = only.names->rest->types; !types.empty())
    fail(word(types.front()->start), "':only' lists predicates and functions, which have no type");
  std::vector<StringRef> &names = facts.only.emplace();
  for (const ast::TypedName &each : nameList(*only.names))
    names.push_back(each.name);
}

void addFact(Grammar::FactContext &fact, ast::Facts &facts) {
  if (fact.negated)
    return facts.negated.push_back(call(*fact.negated));
  if (fact.valued)
    return facts.values.push_back({function(*fact.valued), expression(*fact.value)});
  facts.words.push_back(word(fact.start));
  for (const antlr4::Token *arg : fact.plain->args)
    facts.words.push_back(word(arg));
  facts.ends.push_back(facts.words.size());
}

} // namespace hddl
