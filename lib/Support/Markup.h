// Keeps users' names text in pages and pictures.
#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hddl {

inline std::string escapeHtml(const Twine &text) {
  std::string result;
  llvm::raw_string_ostream os(result);
  llvm::printHTMLEscaped(text.str(), os);
  return result;
}

/// Everything up to the opening of the body, for a page that loads nothing else.
inline void beginPage(raw_ostream &os, const Twine &title, StringRef style) {
  os << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>"
     << escapeHtml(title) << "</title>\n<style>\n"
     << "body { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; margin: "
        "1.5em; }\n"
     << style << "</style>\n</head>\n<body>\n<h1>" << escapeHtml(title) << "</h1>\n";
}

} // namespace hddl
