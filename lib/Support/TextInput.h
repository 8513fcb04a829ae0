// Turns files as people save them into plain UTF-8 with LF line ends.
#pragma once

#include "Support/Diagnostics.h"

#include <optional>

namespace hddl {

constexpr size_t MaxInputBytes = size_t(1) << 30;

/// Reads a file, or standard input for "-". The text lives as long as `diags`.
std::optional<StringRef> readText(StringRef path, Diagnostics &diags);

/// A copy of `text`, called `name` in messages.
std::unique_ptr<llvm::MemoryBuffer> copyToBuffer(StringRef text, StringRef name);

/// Drops a byte-order mark, colour codes and invisible characters; other line ends become LF, other
/// spaces become ' ', and Latin-1 becomes UTF-8.
std::string plainText(StringRef text);

/// Also decodes UTF-16, and refuses binary data.
std::optional<StringRef> decodeText(std::unique_ptr<llvm::MemoryBuffer> raw, Diagnostics &diags);

} // namespace hddl
