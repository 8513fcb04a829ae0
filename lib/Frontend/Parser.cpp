// Drives the generated parser section by section, and recovers from errors between them.
#include "Frontend/Parser.h"

#include "Frontend/ASTBuilder.h"
#include "Frontend/ErrorStrategy.h"
#include "IR/Printer.h"

using Grammar = hddl_grammar::HDDLParser;

namespace hddl {
namespace {

using DefinitionKind = ast::Definition::Kind;

bool isSection(size_t type) {
  return type >= Grammar::REQUIREMENTS_SECTION && type <= Grammar::UNKNOWN_SECTION;
}

bool belongsIn(DefinitionKind kind, size_t section) {
  auto isAny = [&](std::initializer_list<size_t> all) { return llvm::is_contained(all, section); };
  if (section == Grammar::REQUIREMENTS_SECTION)
    return true;
  switch (kind) {
  case DefinitionKind::Domain:
    return isAny({Grammar::TYPES_SECTION, Grammar::CONSTANTS_SECTION, Grammar::PREDICATES_SECTION,
                  Grammar::FUNCTIONS_SECTION, Grammar::TASK_SECTION, Grammar::METHOD_SECTION,
                  Grammar::ACTION_SECTION});
  case DefinitionKind::Problem:
    return isAny({Grammar::DOMAIN_SECTION, Grammar::DOMAIN, Grammar::OBJECTS_SECTION,
                  Grammar::HTN_SECTION, Grammar::INIT_SECTION, Grammar::GOAL_SECTION,
                  Grammar::METRIC_SECTION});
  case DefinitionKind::Execution:
    return isAny({Grammar::DOMAIN_SECTION, Grammar::PROBLEM_SECTION, Grammar::EXECUTED_SECTION,
                  Grammar::DISTURBANCE_SECTION, Grammar::EVENT_SECTION, Grammar::OBSERVED_SECTION});
  case DefinitionKind::Deviations:
    return isAny({Grammar::DOMAIN_SECTION, Grammar::DEVIATION_SECTION});
  }
  llvm_unreachable("unknown kind of definition");
}

class DefinitionParser {
public:
  DefinitionParser(StringRef text, Diagnostics &diags)
      : tokens(text), errors(std::make_shared<ErrorStrategy>(tokens)), parser(&tokens),
        diags(diags) {
    parser.setBuildParseTree(false);
    parser.setErrorHandler(errors);
  }

  /// False if it could not find the end of the definition.
  bool run() {
    try {
      parseHeader();
      while (tokens.next().type != Grammar::CLOSE)
        if (!tryParseSection())
          return false;
      tokens.consume();
      return endsCleanly();
    } catch (const SyntaxError &error) {
      diags.error(error.fault);
      return false;
    }
  }

  /// Runs `parse`, which has to use up the text.
  bool runOnPart(function_ref<void()> parse) try {
    parse();
    if (tokens.next().type == Grammar::CLOSE)
      throw SyntaxError{{rangeOf(tokens.next().word), "the parentheses do not match"}};
    if (tokens.next().type != antlr4::Token::EOF)
      errors->fail("the end of the text");
    return true;
  } catch (const SyntaxError &error) {
    diags.error(error.fault);
    return false;
  }

  void parseField(ast::EventField field, ast::Event &event) {
    parseEventField(parser, field, event);
  }

  /// Up to a ')' or the end of the text.
  void parseFactList(bool mayHaveOnly, ast::Facts &facts) {
    if (mayHaveOnly && tokens.next().type == Grammar::ONLY)
      addOnly(*parser.only(), facts);
    auto isAtEnd = [&] {
      return tokens.next().type == antlr4::Token::EOF && tokens.openLists().empty();
    };
    for (; tokens.next().type != Grammar::CLOSE && !isAtEnd(); forget())
      addFact(*parser.fact(), facts);
  }

  const char *end() const { return tokens.last().text.end(); }

  ast::Definition definition;

private:
  void parseHeader() {
    Grammar::HeaderContext &header = *parser.header();
    size_t kind = header.kind->getType();
    definition.kind = kind == Grammar::DOMAIN || kind == Grammar::DOMAIN_SECTION
                          ? DefinitionKind::Domain
                      : kind == Grammar::PROBLEM   ? DefinitionKind::Problem
                      : kind == Grammar::EXECUTION ? DefinitionKind::Execution
                                                   : DefinitionKind::Deviations;
    definition.name = SourceToken::of(header.name).word;
    StringRef gap(end(), tokens.next().text.begin() - end());
    definition.isLinearized = gap.contains_insensitive(LinearizedComment);
  }

  bool tryParseSection() {
    size_t start = tokens.index();
    try {
      parseSection();
      return true;
    } catch (const SyntaxError &error) {
      if (error.isFatal)
        throw;
      diags.error(error.fault);
      explainParentheses(start);
      return !diags.isSaturated() && skipToNextSection(start);
    }
  }

  void parseSection() {
    Lexeme key = tokens.next();
    if (key.type == Grammar::UNKNOWN_SECTION && skipHarmlessSection())
      return;
    if ((!isSection(key.type) && key.type != Grammar::DOMAIN) ||
        key.type == Grammar::UNKNOWN_SECTION)
      errors->fail("a section or ')'");
    if (!belongsIn(definition.kind, key.type))
      throw SyntaxError{{rangeOf(key.word), ("'(" + key.word + "' does not belong in the " +
                                             nameOf(definition.kind) + " '" + definition.name + "'")
                                                .str()}};
    requireOnce(key);
    if (key.type == Grammar::INIT_SECTION || key.type == Grammar::OBSERVED_SECTION)
      return parseFacts();
    addSection(*parser.section(), definition);
    forget();
  }

  /// Those that pandaPIparser reads for other kinds of planning, and constraints that say nothing.
  bool skipHarmlessSection() {
    Lexeme key = tokens.next();
    StringRef body = tokens.textFrom(key.text).drop_front(key.text.size());
    if (key.word.equals_insensitive(":constraints")) {
      size_t type = scan(body).type;
      if (type != Grammar::CLOSE &&
          ((type != Grammar::OPEN && type != Grammar::AND) || scan(body).type != Grammar::CLOSE))
        return false;
    } else if (key.word.equals_insensitive(":utility") || key.word.equals_insensitive(":bound")) {
      diags.warning(rangeOf(key.word), "'(" + key.word + "' is ignored");
    } else {
      return false;
    }
    for (tokens.consume(); tokens.openLists().size() > 1; tokens.consume()) {
      if (tokens.next().type == antlr4::Token::EOF)
        errors->fail("')'");
      forget();
    }
    return true;
  }

  void requireOnce(const Lexeme &key) {
    if (!llvm::is_contained<size_t>({Grammar::HTN_SECTION, Grammar::GOAL_SECTION,
                                     Grammar::EXECUTED_SECTION, Grammar::OBSERVED_SECTION},
                                    key.type))
      return;
    if (llvm::is_contained(seen, key.type))
      diags.error(rangeOf(key.word), "a second '(" + key.word + "' section");
    seen.push_back(key.type);
  }

  void parseFacts() {
    definition.facts.keyword = tokens.next().word;
    tokens.consume();
    parseFactList(definition.kind == DefinitionKind::Execution, definition.facts);
    tokens.consume();
  }

  void forget() {
    parser.getTreeTracker().reset();
    tokens.forget();
  }

  /// A parenthesis too few or too many shows only later, so point back at the likely place.
  void explainParentheses(size_t sectionStart) {
    size_t next = tokens.next().type;
    ArrayRef<StringRef> open = tokens.openLists();
    bool isBetweenSections = tokens.index() == sectionStart;
    if (next == antlr4::Token::EOF || next == Grammar::DEFINE ||
        (isSection(next) && open.size() > 1))
      diags.note(rangeOf(open.back()), "this '(' is not closed");
    else if (isBetweenSections && !isSection(next) && sectionStart > HeaderTokens)
      diags.note(rangeOf(tokens.last().text), "is this ')' one too many?");
  }

  /// False if this definition has no further section.
  bool skipToNextSection(size_t sectionStart) {
    for (; tokens.next().type != antlr4::Token::EOF && tokens.next().type != Grammar::DEFINE;
         tokens.consume()) {
      if (isSection(tokens.next().type) && tokens.index() > sectionStart) {
        tokens.closeListsTo(1);
        return true;
      }
      if (tokens.openLists().size() == 1 && tokens.next().type == Grammar::CLOSE)
        return false;
      forget();
    }
    return false;
  }

  bool endsCleanly() {
    const Lexeme &next = tokens.next();
    if (!isSection(next.type) && next.type != Grammar::CLOSE)
      return true;
    diags.error(rangeOf(next.text), "'" + next.word + "' comes after the end of the " +
                                        nameOf(definition.kind) + ": there is a ')' too many");
    diags.note(rangeOf(tokens.last().text), "the " + nameOf(definition.kind) + " ends here");
    return false;
  }

  static constexpr size_t HeaderTokens = 4;

  TokenStream tokens;
  std::shared_ptr<ErrorStrategy> errors;
  Grammar parser;
  Diagnostics &diags;
  SmallVector<size_t> seen;
};

} // namespace

StringRef ast::nameOf(DefinitionKind kind) {
  return kind == DefinitionKind::Domain      ? "domain"
         : kind == DefinitionKind::Problem   ? "problem"
         : kind == DefinitionKind::Execution ? "execution"
                                             : "deviations";
}

bool startsDefinition(StringRef text) { return scan(text).type == Grammar::DEFINE; }

bool parseEventField(StringRef text, ast::EventField field, ast::Event &event, Diagnostics &diags) {
  DefinitionParser parser(text, diags);
  return parser.runOnPart([&] { parser.parseField(field, event); });
}

bool parseObservation(StringRef text, ast::Facts &facts, Diagnostics &diags) {
  DefinitionParser parser(text, diags);
  return parser.runOnPart([&] { parser.parseFactList(true, facts); });
}

std::optional<ast::Definition> parseDefinition(StringRef &text, Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  DefinitionParser parser(text, diags);
  bool foundEnd = parser.run();
  text = text.take_back(foundEnd ? text.end() - parser.end() : 0);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return std::move(parser.definition);
}

} // namespace hddl
