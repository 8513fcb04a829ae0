// Turns the generated parser's mismatches into messages for people.
#pragma once

#include "Frontend/TokenStream.h"

namespace hddl {

/// Throws a SyntaxError at the first mismatch: guessing at a fix inside a list only adds noise.
class ErrorStrategy final : public antlr4::DefaultErrorStrategy {
public:
  explicit ErrorStrategy(TokenStream &tokens) : tokens(tokens) {}

  /// For the loops that the driver runs itself.
  [[noreturn]] void fail(const Twine &expected) const;

  antlr4::Token *recoverInline(antlr4::Parser *parser) override { fail(*parser); }
  void reportError(antlr4::Parser *parser, const antlr4::RecognitionException &) override {
    fail(*parser);
  }
  void reportMatch(antlr4::Parser *) override {}
  void sync(antlr4::Parser *parser) override;

private:
  void refuseKnownFeature() const;
  [[noreturn]] void fail(antlr4::Parser &parser) const;

  TokenStream &tokens;
  /// The first decision made at the current token: it knows what loops left since would have taken.
  size_t decisionState = 0;
  size_t decisionToken = ~size_t(0);
};

} // namespace hddl
