// Holds the hand-written scanner to the lexer that the grammar generates.
#include "Frontend/Scanner.h"
#include "Support/Random.h"

#include "gtest/gtest.h"

#include "HDDLLexer.h"

namespace hddl {
namespace {

using Tokens = std::vector<std::pair<size_t, std::string>>;

Tokens scanned(StringRef text) {
  Tokens tokens;
  for (Lexeme next = scan(text); next.type != antlr4::Token::EOF; next = scan(text))
    tokens.emplace_back(next.type, next.text.str());
  return tokens;
}

Tokens lexed(const std::string &text) {
  antlr4::ANTLRInputStream input(text);
  hddl_grammar::HDDLLexer lexer(&input);
  Tokens tokens;
  for (const std::unique_ptr<antlr4::Token> &token : lexer.getAllTokens())
    tokens.emplace_back(token->getType(), token->getText());
  return tokens;
}

TEST(Scanner, AgreesWithTheGeneratedLexer) {
  std::vector<std::string> pieces = {"(",
                                     "(",
                                     "(",
                                     ")",
                                     " ",
                                     "\n",
                                     "\t",
                                     ";",
                                     "; c\n",
                                     "-",
                                     "?",
                                     ":",
                                     "=",
                                     "<",
                                     "a",
                                     "B_9",
                                     "1.5",
                                     "\xC3\xA9",
                                     "\"",
                                     "[",
                                     ":tasks",
                                     ":order",
                                     ":ordered-tasks",
                                     ":Ordered-Subtasks"};
  pieces.insert(pieces.end(), {":causal-links", ":CausalLinks", "(assign", "(decrease", "(Scale-Up",
                               "(scale-down", "(<=", "(>=", "(>", "(+", "(*", "(/", "+.5", ".5"});
  for (char c = '!'; c < 127; ++c)
    pieces.emplace_back(1, c);
  // Each keyword of the grammar, spelt from the name of its token.
  antlr4::ANTLRInputStream nothing;
  hddl_grammar::HDDLLexer lexer(&nothing);
  for (size_t type = 1; type <= lexer.getVocabulary().getMaxTokenType(); ++type) {
    std::string word =
        StringRef(lexer.getVocabulary().getSymbolicName(type)).split('_').first.lower();
    for (const char *prefix : {"", ":", "(", "( :"})
      pieces.push_back(prefix + word);
  }

  Random random(1);
  for (unsigned round = 0; round < 5000; ++round) {
    std::string text;
    for (unsigned length = random.below(10); length > 0; --length)
      text += pieces[random.below(random.below(2) == 0 ? 24 : pieces.size())];
    ASSERT_EQ(scanned(text), lexed(text)) << text;
  }
}

} // namespace
} // namespace hddl
