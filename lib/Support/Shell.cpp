// Follows the shell's quoting just far enough to know what is open at each placeholder.
#include "Support/Shell.h"

namespace hddl {

std::string substituteQuoted(StringRef command,
                             ArrayRef<std::pair<StringRef, std::string>> values) {
  std::string result, quote; // `quote` is the mark that is open, if one is.
  // Quoting starts afresh inside a command substitution.
  struct Nesting {
    StringRef closer;
    std::string outerQuote;
  };
  SmallVector<Nesting, 2> nestings;
  while (!command.empty()) {
    const auto *match = llvm::find_if(values, [&](const auto &entry) {
      return command.starts_with(("{" + entry.first + "}").str());
    });
    if (match != values.end()) {
      result += quote + "'";
      for (char c : match->second)
        result += c == '\'' ? "'\\''" : std::string(1, c);
      result += "'" + quote;
      command = command.drop_front(match->first.size() + 2);
      continue;
    }
    bool isPair = command.starts_with("${") ||
                  (quote != "'" && (command.starts_with("\\") || command.starts_with("$(") ||
                                    command.starts_with("$$")));
    StringRef next = command.take_front(isPair ? 2 : 1);
    if (next == quote)
      quote.clear();
    else if (quote.empty() && (next == "'" || next == "\""))
      quote = next;
    else if (quote.empty() && !nestings.empty() && next == nestings.back().closer)
      quote = nestings.pop_back_val().outerQuote;
    else if (next == "$(" || (next == "(" && quote.empty()) || (next == "`" && quote != "'"))
      nestings.push_back({next == "`" ? "`" : ")", std::exchange(quote, "")});
    result += next;
    command = command.drop_front(next.size());
  }
  return result;
}

} // namespace hddl
