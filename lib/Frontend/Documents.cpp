// Finds definitions and plans in a stream that may also hold a planner's log.
#include "Frontend/Documents.h"

#include "Frontend/Parser.h"
#include "Frontend/Scanner.h"
#include "Frontend/Unsupported.h"

#include "llvm/ADT/StringExtras.h"

namespace hddl {
namespace {

StringRef before(StringRef text, StringRef rest) { return text.drop_back(rest.size()); }

/// The rest of `text` from the first line that `matches`, which sees it without indentation.
StringRef findLine(StringRef text, function_ref<bool(StringRef)> matches) {
  for (text = text.ltrim(); !text.empty() && !matches(text);)
    text = text.substr(text.find('\n')).ltrim();
  return text;
}

/// A log may use "==>" to start its own messages, but then words follow on the line.
bool startsBlock(StringRef text) {
  if (!text.consume_front("==>"))
    return false;
  text = text.ltrim(" \t");
  return text.empty() || text.front() == '\n' || text.front() == ';';
}

bool startsDocument(StringRef text) {
  return startsBlock(text) || (text.starts_with("(") && startsDefinition(text));
}

/// It would otherwise pass for a list of actions.
bool startsShop(StringRef text) {
  return text.starts_with("(") && refusalFor(text) == refusalFor("defdomain");
}

/// `(name arg ...)`, `0: (name arg ...)` or `name[arg,arg]`.
bool startsActionList(StringRef text) {
  StringRef line = text.take_until([](char c) { return c == '\n'; });
  StringRef bare = line.ltrim("0123456789.").ltrim(": \t");
  if (bare.consume_front("(")) {
    bare = bare.ltrim();
    return !bare.empty() &&
           (llvm::isAlnum(bare.front()) || bare.front() == '_' || !llvm::isASCII(bare.front()));
  }
  size_t bracket = line.find('[');
  return bracket != 0 && bracket != StringRef::npos && bracket < line.find(' ') &&
         line.contains(']');
}

bool takeBlock(StringRef &text, Documents &documents, Diagnostics &diags) {
  StringRef marker = text.take_front(3), lines = text.drop_front(3);
  StringRef end =
      findLine(lines, [](StringRef at) { return at.starts_with("<==") || startsDocument(at); });
  // pandaPI leaves the closing mark out. A tree shows by itself whether it is complete.
  auto isRoot = [](StringRef at) { return at.starts_with_insensitive("root"); };
  if (!end.starts_with("<==") && findLine(before(lines, end), isRoot).empty()) {
    diags.error(rangeOf(marker), "this plan has no closing '<==': is the file cut short?");
    return false;
  }
  text = findLine(end, startsDocument);
  documents.plans.push_back({marker, before(lines, end), before(end, text)});
  return true;
}

} // namespace

bool splitDocuments(StringRef text, Documents &documents, Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  documents.saysUnsolvable |= text.trim().equals_insensitive(UnsolvableMarker);
  while (!(text = skipBlanks(text)).empty()) {
    if (startsDefinition(text)) {
      if (std::optional<ast::Definition> definition = parseDefinition(text, diags))
        documents.definitions.push_back(std::move(*definition));
      continue;
    }
    if (startsShop(text)) {
      diags.error(rangeOf(scan(text).text), refusalFor("defdomain"));
      break;
    }
    StringRef next = findLine(text, startsDocument);
    if (startsBlock(next)) {
      text = next;
      if (!takeBlock(text, documents, diags))
        break;
    } else if (startsActionList(text)) {
      documents.plans.push_back({{}, before(text, next), {}});
      text = next;
    } else {
      diags.error(rangeOf(scan(text).text), "expected '(define' or a plan");
      break;
    }
  }
  return diags.errorCount() == errorsBefore;
}

} // namespace hddl
