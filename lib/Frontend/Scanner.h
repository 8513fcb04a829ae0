// Cuts text into the tokens of grammar/HDDLLexer.g4 without copying it.
#pragma once

#include "Support/Diagnostics.h"

namespace hddl {

struct Lexeme {
  size_t type = 0; ///< One of the generated parser's token types.
  StringRef text;
  StringRef word; ///< `text` without the opening parenthesis that is part of a head.

  bool opens() const { return text.starts_with("("); }
};

/// Drops white space and comments.
StringRef skipBlanks(StringRef text);

/// Takes the next token off the front of `text`.
Lexeme scan(StringRef &text);

/// How to write a token of this type in a message.
std::string describeToken(size_t type);

/// "; did you mean ...?" for a misspelt section or field keyword.
std::string suggestKeyword(StringRef word, bool isSection);

} // namespace hddl
