// The wording of syntax errors.
#include "Frontend/ErrorStrategy.h"

#include "Frontend/Unsupported.h"

#include "llvm/ADT/SetVector.h"

#include "llvm/ADT/StringExtras.h"

using Grammar = hddl_grammar::HDDLParser;

namespace hddl {

void ErrorStrategy::sync(antlr4::Parser *parser) {
  if (decisionToken != tokens.index()) {
    decisionToken = tokens.index();
    decisionState = parser->getState();
  }
}

static std::string describeFound(const Lexeme &found) {
  if (found.type == antlr4::Token::EOF)
    return describeToken(found.type);
  if (found.type == Grammar::STRAY && !std::isprint(static_cast<unsigned char>(found.text[0])))
    return "a control character";
  return ((found.word == found.text ? "'" : "'(") + found.word + "'").str();
}

/// What stops the parser may be the start of a feature, or lie just within one.
void ErrorStrategy::refuseKnownFeature() const {
  const Lexeme &found = tokens.next();
  auto refuse = [](StringRef where, StringRef refusal) {
    if (!refusal.empty())
      throw SyntaxError{{rangeOf(where), refusal.str()}};
  };
  if (found.opens() || found.type == Grammar::KEYWORD)
    refuse(found.text, refusalFor(tokens.textFrom(found.text)));
  if (tokens.openLists().empty())
    return;
  StringRef list = tokens.openLists().back(), last = tokens.last().word;
  StringRef head = skipBlanks(list.drop_front());
  if (found.opens() || list == "(")
    refuse(list, refusalFor(tokens.textFrom(list)));
  bool isTimed = head.equals_insensitive("at") || head.equals_insensitive("over");
  if (isTimed && found.opens() &&
      (llvm::isDigit(last.front()) || llvm::is_contained({"start", "end", "all"}, last.lower())))
    refuse(list, refusalFor(":duration"));
}

void ErrorStrategy::fail(const Twine &expected) const {
  refuseKnownFeature();
  const Lexeme &found = tokens.next();
  SMRange range = rangeOf(found.word);
  if (found.type == Grammar::UNKNOWN_SECTION || found.type == Grammar::KEYWORD) {
    bool isSection = found.type == Grammar::UNKNOWN_SECTION;
    throw SyntaxError{{range, ((isSection ? "unknown section '" : "unknown field '") + found.word +
                               "'" + suggestKeyword(found.word, isSection))
                                  .str()}};
  }
  if (found.type == antlr4::Token::EOF && tokens.index() > 0)
    range = rangeOf(tokens.last().text.take_back(0));
  throw SyntaxError{{range, ("expected " + expected + ", found " + describeFound(found)).str()}};
}

/// Names whole classes of tokens, where listing each would bury the message.
static std::string describeExpected(const antlr4::misc::IntervalSet &types) {
  auto has = [&](size_t type) { return types.contains(type); };
  if (has(Grammar::DOMAIN) && !has(Grammar::HEAD))
    return "'(domain', '(problem', '(execution' or '(deviations'";
  llvm::SmallSetVector<StringRef, 4> classes;
  std::vector<std::string> texts;
  for (ssize_t type : types.toList()) {
    if (type < 0)
      continue;
    std::string text = describeToken(type);
    if (has(Grammar::PARAMETERS) && StringRef(text).starts_with("':"))
      classes.insert("a field such as ':parameters'");
    else if (has(Grammar::NUMBER) && size_t(type) != Grammar::CLOSE)
      classes.insert("a name, a number or an expression");
    else if (has(Grammar::HEAD) && StringRef(text).starts_with("'("))
      classes.insert(has(Grammar::BEFORE) && !has(Grammar::COMPARISON)
                         ? "an ordering such as '(< t1 t2)'"
                     : has(Grammar::IMPLY) && has(Grammar::WHEN) ? "a task"
                     : has(Grammar::IMPLY)                       ? "a condition"
                     : has(Grammar::WHEN)                        ? "an effect"
                                                                 : "an atom");
    else
      texts.push_back(text);
  }
  texts.insert(texts.begin(), classes.begin(), classes.end());
  std::string result;
  for (size_t i = 0; i < texts.size(); ++i)
    result += (i == 0 ? "" : i + 1 == texts.size() ? " or " : ", ") + texts[i];
  return result;
}

void ErrorStrategy::fail(antlr4::Parser &parser) const {
  refuseKnownFeature();
  antlr4::misc::IntervalSet expected = parser.getExpectedTokens();
  if (decisionToken == tokens.index())
    expected.addAll(parser.getATN().nextTokens(parser.getATN().states[decisionState]));

  const Lexeme &found = tokens.next();
  bool wantsVariable = found.type == Grammar::NAME && expected.contains(size_t(Grammar::VARIABLE));
  bool wantsVariables = found.type == Grammar::HEAD && expected.contains(size_t(Grammar::OPEN)) &&
                        expected.size() == 1;
  if (wantsVariable || wantsVariables)
    throw SyntaxError{
        {rangeOf(found.word),
         ("'" + found.word + "' needs a '?' before it if it is a variable, or a '-' " +
          "if it is a type")
             .str()}};
  fail(describeExpected(expected));
}

} // namespace hddl
