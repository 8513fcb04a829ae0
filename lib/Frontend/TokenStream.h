// Feeds the generated parser from the scanner, one token at a time.
#pragma once

#include "Frontend/Scanner.h"

#include "HDDLParser.h"

#include <deque>

namespace hddl {

/// Thrown through the generated parser, and caught where parsing can go on.
struct SyntaxError {
  Fault fault;
  bool isFatal = false;
};

class SourceToken final : public antlr4::Token {
public:
  explicit SourceToken(Lexeme lexeme) : lexeme(lexeme) {}

  static const Lexeme &of(const antlr4::Token *token) {
    return static_cast<const SourceToken *>(token)->lexeme;
  }

  std::string getText() const override { return lexeme.text.str(); }
  size_t getType() const override { return lexeme.type; }
  size_t getChannel() const override { return DEFAULT_CHANNEL; }
  std::string toString() const override { return getText(); }
  // Places are pointers into the text; lines are worked out only for a diagnostic.
  size_t getLine() const override { return 0; }
  size_t getCharPositionInLine() const override { return 0; }
  size_t getTokenIndex() const override { return 0; }
  size_t getStartIndex() const override { return 0; }
  size_t getStopIndex() const override { return 0; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  antlr4::CharStream *getInputStream() const override { return nullptr; }

private:
  Lexeme lexeme;
};

/// Offers one token of lookahead and no way back, which is all that an LL(1) parser uses.
class TokenStream final : public antlr4::TokenStream {
public:
  static constexpr size_t MaxNesting = 400;

  explicit TokenStream(StringRef text) : rest(text) { tokens.emplace_back(scan(rest)); }

  const Lexeme &next() const { return SourceToken::of(&tokens.back()); }
  const Lexeme &last() const { return SourceToken::of(&tokens[tokens.size() - 2]); }
  /// The text from a token of this stream on.
  StringRef textFrom(StringRef token) const {
    return {token.begin(), size_t(rest.end() - token.begin())};
  }
  /// The lists that are open, outermost first.
  ArrayRef<StringRef> openLists() const { return open; }
  void closeListsTo(size_t depth) { open.truncate(depth); }

  /// Frees the tokens of the rules that have ended.
  void forget() {
    while (tokens.size() > 2)
      tokens.pop_front();
  }

  void consume() override {
    if (next().opens()) {
      if (open.size() == MaxNesting)
        throw SyntaxError{{rangeOf(next().text), "parentheses nest deeper than the limit of " +
                                                     std::to_string(MaxNesting)},
                          true};
      open.push_back(next().text);
    } else if (next().type == hddl_grammar::HDDLParser::CLOSE && !open.empty()) {
      open.pop_back();
    }
    tokens.emplace_back(scan(rest));
    ++consumed;
  }

  antlr4::Token *LT(ssize_t k) override {
    assert((k == 1 || k == -1) && "the grammar must stay LL(1)");
    return &tokens[tokens.size() - (k == 1 || tokens.size() == 1 ? 1 : 2)];
  }
  size_t LA(ssize_t k) override { return SourceToken::of(LT(k)).type; }
  size_t index() override { return consumed; }
  size_t size() override { return consumed + 1; }

  ssize_t mark() override { return 0; }
  void release(ssize_t) override {}
  void seek(size_t) override {}
  antlr4::Token *get(size_t) const override { return nullptr; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval &) override { return {}; }
  std::string getText(antlr4::RuleContext *) override { return {}; }
  std::string getText(antlr4::Token *, antlr4::Token *) override { return {}; }

private:
  StringRef rest;
  std::deque<SourceToken> tokens;
  SmallVector<StringRef, 16> open;
  size_t consumed = 0;
};

} // namespace hddl
