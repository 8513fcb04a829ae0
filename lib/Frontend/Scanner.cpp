// The hand-written twin of the generated lexer.
#include "Frontend/Scanner.h"

#include "HDDLParser.h"

#include "llvm/ADT/StringExtras.h"

#include <array>

using Grammar = hddl_grammar::HDDLParser;

namespace hddl {
namespace {

struct Keyword {
  llvm::StringLiteral word;
  size_t type;
};

constexpr auto Heads = std::to_array<Keyword>({
    {"and", Grammar::AND},
    {"not", Grammar::NOT},
    {"or", Grammar::OR},
    {"imply", Grammar::IMPLY},
    {"exists", Grammar::EXISTS},
    {"forall", Grammar::FORALL},
    {"when", Grammar::WHEN},
    {"increase", Grammar::INCREASE},
    {"assign", Grammar::UPDATE},
    {"decrease", Grammar::UPDATE},
    {"scale-up", Grammar::UPDATE},
    {"scale-down", Grammar::UPDATE},
    {"either", Grammar::EITHER},
    {"sortof", Grammar::SORTOF},
    {"define", Grammar::DEFINE},
    {"domain", Grammar::DOMAIN},
    {"problem", Grammar::PROBLEM},
    {"execution", Grammar::EXECUTION},
    {"deviations", Grammar::DEVIATIONS},
});

constexpr auto Sections = std::to_array<Keyword>({
    {":requirements", Grammar::REQUIREMENTS_SECTION},
    {":types", Grammar::TYPES_SECTION},
    {":constants", Grammar::CONSTANTS_SECTION},
    {":predicates", Grammar::PREDICATES_SECTION},
    {":functions", Grammar::FUNCTIONS_SECTION},
    {":task", Grammar::TASK_SECTION},
    {":method", Grammar::METHOD_SECTION},
    {":action", Grammar::ACTION_SECTION},
    {":domain", Grammar::DOMAIN_SECTION},
    {":problem", Grammar::PROBLEM_SECTION},
    {":objects", Grammar::OBJECTS_SECTION},
    {":htn", Grammar::HTN_SECTION},
    {":init", Grammar::INIT_SECTION},
    {":goal", Grammar::GOAL_SECTION},
    {":metric", Grammar::METRIC_SECTION},
    {":executed", Grammar::EXECUTED_SECTION},
    {":disturbance", Grammar::DISTURBANCE_SECTION},
    {":failed", Grammar::EVENT_SECTION},
    {":unplanned", Grammar::EVENT_SECTION},
    {":forbid", Grammar::EVENT_SECTION},
    {":allow", Grammar::EVENT_SECTION},
    {":new-objects", Grammar::EVENT_SECTION},
    {":new-task", Grammar::EVENT_SECTION},
    {":cancel", Grammar::EVENT_SECTION},
    {":new-goal", Grammar::EVENT_SECTION},
    {":observed", Grammar::OBSERVED_SECTION},
    {":deviation", Grammar::DEVIATION_SECTION},
});

constexpr auto Fields = std::to_array<Keyword>({
    {":parameters", Grammar::PARAMETERS},
    {":task", Grammar::TASK},
    {":precondition", Grammar::PRECONDITION},
    {":effect", Grammar::EFFECT},
    {":subtasks", Grammar::SUBTASKS},
    {":tasks", Grammar::SUBTASKS},
    {":ordered-subtasks", Grammar::ORDERED_SUBTASKS},
    {":ordered-tasks", Grammar::ORDERED_SUBTASKS},
    {":ordering", Grammar::ORDERING},
    {":order", Grammar::ORDERING},
    {":constraints", Grammar::CONSTRAINTS},
    {":causal-links", Grammar::CAUSAL_LINKS},
    {":causallinks", Grammar::CAUSAL_LINKS},
    {":after", Grammar::AFTER},
    {":action", Grammar::ACTION},
    {":while", Grammar::WHILE},
    {":objects", Grammar::OBJECTS},
    {":before", Grammar::AHEAD_OF},
    {":unordered", Grammar::UNORDERED},
    {":goal", Grammar::GOAL},
    {":only", Grammar::ONLY},
});

enum CharClass : uint8_t { Other, Space, NamePart, NameStart };

constexpr std::array<CharClass, 256> CharClasses = [] {
  std::array<CharClass, 256> classes{};
  for (unsigned c = 0; c < classes.size(); ++c)
    if (c >= 0x80 || c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'))
      classes[c] = NameStart;
  for (unsigned char c : std::string_view("-.+|@/'!*&%$#~^"))
    classes[c] = NamePart;
  for (unsigned char c : std::string_view(" \t\n\r\f\v"))
    classes[c] = Space;
  return classes;
}();

CharClass classOf(char c) { return CharClasses[static_cast<unsigned char>(c)]; }

/// The name that `text` starts with, after a sigil of `skip` characters; empty if there is none.
StringRef nameAt(StringRef text, size_t skip) {
  if (text.size() <= skip || classOf(text[skip]) != NameStart)
    return {};
  size_t size = skip + 1;
  while (size < text.size() && classOf(text[size]) >= NamePart)
    ++size;
  return text.take_front(size);
}

size_t typeOf(StringRef word, ArrayRef<Keyword> keywords, size_t otherwise) {
  for (const Keyword &keyword : keywords)
    if (word.size() == keyword.word.size() && word.equals_insensitive(keyword.word))
      return keyword.type;
  return otherwise;
}

Lexeme scanOpening(StringRef text) {
  StringRef rest = skipBlanks(text.drop_front());
  auto upTo = [&](size_t type, StringRef word) {
    return Lexeme{type, StringRef(text.begin(), word.end() - text.begin()), word};
  };
  if (StringRef word = nameAt(rest, 0); !word.empty())
    return upTo(typeOf(word, Heads, Grammar::HEAD), word);
  if (StringRef word = nameAt(rest, 1); !word.empty() && word.front() == ':')
    return upTo(typeOf(word, Sections, Grammar::UNKNOWN_SECTION), word);
  if (rest.starts_with("<=") || rest.starts_with(">"))
    return upTo(Grammar::COMPARISON, rest.take_front(rest.drop_front().starts_with("=") ? 2 : 1));
  if (rest.starts_with("+") || rest.starts_with("*") || rest.starts_with("/"))
    return upTo(Grammar::ARITHMETIC, rest.take_front());
  if (rest.starts_with("=") || rest.starts_with("<"))
    return upTo(rest.front() == '=' ? Grammar::EQUALS : Grammar::BEFORE, rest.take_front());
  return upTo(Grammar::OPEN, text.take_front());
}

Lexeme scanAt(StringRef text) {
  auto whole = [](size_t type, StringRef word) { return Lexeme{type, word, word}; };
  if (text.empty())
    return whole(antlr4::Token::EOF, text);
  switch (text.front()) {
  case '(':
    return scanOpening(text);
  case ')':
    return whole(Grammar::CLOSE, text.take_front());
  case '-':
    return whole(Grammar::DASH, text.take_front());
  case '<':
    return whole(Grammar::LESS, text.take_front());
  case '+':
  case '.':
    if (size_t sign = text.starts_with("+.") ? 2 : 1;
        text.size() > sign && llvm::isDigit(text[sign]))
      return whole(Grammar::NUMBER, nameAt(text, sign));
    break;
  case '?':
  case ':':
    if (StringRef word = nameAt(text, 1); !word.empty())
      return whole(text.front() == '?' ? size_t(Grammar::VARIABLE)
                                       : typeOf(word, Fields, Grammar::KEYWORD),
                   word);
    break;
  default:
    if (StringRef word = nameAt(text, 0); !word.empty())
      return whole(Grammar::NAME, word);
  }
  return whole(Grammar::STRAY, text.take_front());
}

} // namespace

StringRef skipBlanks(StringRef text) {
  while (!text.empty()) {
    if (classOf(text.front()) == Space)
      text = text.drop_front();
    else if (text.front() == ';')
      text = text.substr(text.find('\n'));
    else
      break;
  }
  return text;
}

Lexeme scan(StringRef &text) {
  text = skipBlanks(text);
  Lexeme lexeme = scanAt(text);
  text = text.drop_front(lexeme.text.size());
  return lexeme;
}

std::string describeToken(size_t type) {
  static constexpr auto Others = std::to_array<Keyword>({
      {"'('", Grammar::OPEN},
      {"')'", Grammar::CLOSE},
      {"'-'", Grammar::DASH},
      {"'<'", Grammar::LESS},
      {"'(='", Grammar::EQUALS},
      {"'(<'", Grammar::BEFORE},
      {"'(' and a name", Grammar::HEAD},
      {"a variable", Grammar::VARIABLE},
      {"a name", Grammar::NAME},
      {"a number", Grammar::NUMBER},
      {"'(>'", Grammar::COMPARISON},
      {"'(+'", Grammar::ARITHMETIC},
      {"a requirement", Grammar::KEYWORD},
  });
  for (auto [keywords, before, after] : {std::tuple(ArrayRef<Keyword>(Heads), "'(", "'"),
                                         {Sections, "'(", "'"},
                                         {Fields, "'", "'"},
                                         {Others, "", ""}})
    for (const Keyword &keyword : keywords)
      if (keyword.type == type)
        return (before + keyword.word + after).str();
  return "the end of the input";
}

std::string suggestKeyword(StringRef word, bool isSection) {
  SmallVector<StringRef, 24> candidates;
  for (const Keyword &keyword : isSection ? ArrayRef<Keyword>(Sections) : Fields)
    candidates.push_back(keyword.word);
  return didYouMean(word, candidates);
}

} // namespace hddl
