// Prints diagnostics in clang's layout, or as one JSON object a line.
#include "Support/Diagnostics.h"

#include "llvm/Support/JSON.h"
#include "llvm/Support/raw_ostream.h"

using llvm::SMDiagnostic;
using llvm::SourceMgr;

namespace hddl {

std::string counted(size_t count, StringRef noun) {
  return (Twine(count) + " " + noun + (count == 1 ? "" : "s")).str();
}

std::string didYouMean(StringRef name, ArrayRef<StringRef> candidates) {
  if (name.size() > 200)
    return "";
  unsigned limit = (name.size() + 2) / 3;
  StringRef best;
  for (StringRef candidate : candidates) {
    unsigned distance = name.edit_distance_insensitive(candidate, true, limit + 1);
    if (distance < limit || (distance == limit && best.empty())) {
      limit = distance;
      best = candidate;
    }
  }
  return best.empty() ? "" : ("; did you mean '" + best + "'?").str();
}

StringRef Diagnostics::addSource(std::unique_ptr<llvm::MemoryBuffer> buffer) {
  StringRef text = buffer->getBuffer();
  sources.AddNewSourceBuffer(std::move(buffer), SMLoc());
  return text;
}

void Diagnostics::borrowSources(const Diagnostics &owner) {
  for (unsigned id = 1; id <= owner.sources.getNumBuffers(); ++id)
    addSource(llvm::MemoryBuffer::getMemBuffer(*owner.sources.getMemoryBuffer(id), false));
}

void Diagnostics::error(SMRange range, const Twine &message) {
  lastWasShown = ++errors <= MaxShown;
  if (lastWasShown)
    print(SourceMgr::DK_Error, range, message);
  else if (errors == MaxShown + 1)
    print(SourceMgr::DK_Error, {}, "too many errors; the rest are not shown");
}

void Diagnostics::warning(SMRange range, const Twine &message) {
  if (warningsAreErrors)
    return error(range, message);
  advise(range, message);
}

void Diagnostics::advise(SMRange range, const Twine &message) {
  lastWasShown = true;
  print(SourceMgr::DK_Warning, range, message);
}

void Diagnostics::note(SMRange range, const Twine &message) {
  if (lastWasShown)
    print(SourceMgr::DK_Note, range, message);
}

/// Generated files may be one line of megabytes: shows only the part around the caret.
static SMDiagnostic clipLine(const SourceMgr &sources, const SMDiagnostic &full) {
  constexpr int Width = 200;
  StringRef line = full.getLineContents();
  if (line.size() <= Width)
    return full;
  bool caretShows = full.getColumnNo() < Width;
  return {sources,
          full.getLoc(),
          full.getFilename(),
          full.getLineNo(),
          full.getColumnNo(),
          full.getKind(),
          full.getMessage(),
          caretShows ? line.take_front(Width) : "",
          {}};
}

static void printJson(raw_ostream &os, const SMDiagnostic &diagnostic, bool located) {
  auto text = [](StringRef raw) {
    return llvm::json::isUTF8(raw) ? raw.str() : llvm::json::fixUTF8(raw);
  };
  llvm::json::OStream json(os);
  json.object([&] {
    json.attribute("severity", diagnostic.getKind() == SourceMgr::DK_Error     ? "error"
                               : diagnostic.getKind() == SourceMgr::DK_Warning ? "warning"
                                                                               : "note");
    if (located) {
      json.attribute("file", text(diagnostic.getFilename()));
      json.attribute("line", diagnostic.getLineNo());
      json.attribute("column", diagnostic.getColumnNo() + 1);
    }
    json.attribute("message", text(diagnostic.getMessage()));
  });
  os << '\n';
}

void Diagnostics::print(SourceMgr::DiagKind kind, SMRange range, const Twine &message) {
  constexpr size_t MaxMessage = 2000;
  std::string text = message.str();
  if (text.size() > MaxMessage)
    text.replace(MaxMessage, std::string::npos, "...");
  bool located = range.isValid() && sources.FindBufferContainingLoc(range.Start) != 0;
  SMDiagnostic diagnostic =
      located ? sources.GetMessage(range.Start, kind, text, range) : SMDiagnostic(tool, kind, text);
  if (listener)
    listener(diagnostic);
  if (format == Format::Json)
    return printJson(os, diagnostic, located);

  diagnostic = clipLine(sources, diagnostic);
  if (located && diagnostic.getLineContents().empty())
    diagnostic = SMDiagnostic((diagnostic.getFilename() + ":" + Twine(diagnostic.getLineNo()) +
                               ":" + Twine(diagnostic.getColumnNo() + 1))
                                  .str(),
                              kind, text);
  diagnostic.print(nullptr, os, os.has_colors());
}

} // namespace hddl
