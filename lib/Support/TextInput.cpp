// The one place where input bytes are decoded.
#include "Support/TextInput.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"

#include <algorithm>

namespace fs = llvm::sys::fs;
using llvm::MemoryBuffer;

namespace hddl {

std::unique_ptr<MemoryBuffer> copyToBuffer(StringRef text, StringRef name) {
  std::unique_ptr<MemoryBuffer> buffer = MemoryBuffer::getMemBufferCopy(text, name);
  if (!buffer)
    throw std::bad_alloc();
  return buffer;
}

/// Nothing if `bytes` is not UTF-16. Without a mark, ASCII text shows as every second byte zero.
static std::optional<std::string> fromUtf16(StringRef bytes) {
  std::string marked;
  if (!llvm::hasUTF16ByteOrderMark({bytes.data(), bytes.size()})) {
    auto zerosAt = [&](int i) {
      return !bytes[i] && !bytes[i + 2] && bytes[1 - i] && bytes[3 - i];
    };
    if (bytes.size() < 4 || (!zerosAt(0) && !zerosAt(1)))
      return std::nullopt;
    marked = zerosAt(1) ? "\xFF\xFE" : "\xFE\xFF";
  }
  marked += bytes;
  std::string text;
  if (marked.size() % 2 != 0 ||
      !llvm::convertUTF16ToUTF8String(ArrayRef(marked.data(), marked.size()), text))
    return std::nullopt;
  return text;
}

static size_t utf8Length(StringRef text) {
  size_t length = llvm::getNumBytesForUTF8(text.front());
  return length <= text.size() && llvm::isLegalUTF8Sequence(text.bytes_begin(), text.bytes_end())
             ? length
             : 0;
}

/// Appends the plain form of the non-ASCII character that `text` starts with, and drops it.
static void takeWideCharacter(StringRef &text, std::string &out) {
  // The last is the end-of-file mark of DOS.
  for (StringRef invisible : {"\uFEFF", "\u200B", "\u2060", "\x1A"})
    if (text.consume_front(invisible))
      return;
  for (StringRef space : {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F", "\u3000"})
    if (text.consume_front(space)) {
      out += ' ';
      return;
    }
  size_t length = utf8Length(text);
  auto byte = static_cast<unsigned char>(text.front());
  if (length != 0) {
    out += text.take_front(length);
  } else if (byte == 0xA0) {
    out += ' ';
  } else { // Not UTF-8, so Latin-1.
    out += static_cast<char>(0xC0 | (byte >> 6));
    out += static_cast<char>(0x80 | (byte & 0x3F));
  }
  text = text.drop_front(std::max<size_t>(length, 1));
}

static bool isSpecial(char c) {
  return static_cast<unsigned char>(c) >= 0x80 || c == '\r' || c == '\x1B' || c == '\x1A';
}

std::string plainText(StringRef text) {
  std::string out;
  out.reserve(text.size());
  while (!text.empty()) {
    StringRef plain = text.take_until(isSpecial);
    out += plain;
    text = text.drop_front(plain.size());
    if (text.consume_front("\r")) {
      StringRef rest = text.ltrim('\r');
      if (rest.starts_with("\n"))
        text = rest;
      else
        out += '\n';
    } else if (text.consume_front("\x1B")) {
      if (text.consume_front("["))
        text = text.ltrim("0123456789;?").substr(1);
    } else if (!text.empty()) {
      takeWideCharacter(text, out);
    }
  }
  return out;
}

std::optional<StringRef> decodeText(std::unique_ptr<MemoryBuffer> raw, Diagnostics &diags) {
  StringRef name = raw->getBufferIdentifier();
  std::optional<std::string> wide = fromUtf16(raw->getBuffer());
  StringRef text = wide ? StringRef(*wide) : raw->getBuffer();
  if (size_t at = text.find('\0'); at != StringRef::npos) {
    diags.error("'" + name + "' is not text in UTF-8, UTF-16 or Latin-1: it has a zero at offset " +
                Twine(at));
    return std::nullopt;
  }
  if (!wide && std::none_of(text.begin(), text.end(), [](char c) { return isSpecial(c); }))
    return diags.addSource(std::move(raw));
  return diags.addSource(copyToBuffer(plainText(text), name));
}

/// Reads a pipe or a device, which may never end.
static llvm::Expected<std::unique_ptr<MemoryBuffer>> readStream(fs::file_t file, StringRef name) {
  std::string bytes;
  std::vector<char> chunk(1 << 16);
  while (bytes.size() <= MaxInputBytes) {
    llvm::Expected<size_t> size = fs::readNativeFile(file, chunk);
    if (!size)
      return size.takeError();
    bytes.append(chunk.data(), *size);
    bool isBinary = StringRef(chunk.data(), *size).contains(StringRef("\0\0\0\0", 4));
    if (*size == 0 || isBinary)
      return copyToBuffer(bytes, name);
  }
  return llvm::createStringError("it is larger than the limit of 1 GiB");
}

static llvm::Expected<std::unique_ptr<MemoryBuffer>> readBytes(StringRef path) {
  if (path == "-")
    return readStream(fs::getStdinHandle(), "<stdin>");
  llvm::Expected<fs::file_t> file = fs::openNativeFileForRead(path);
  if (!file)
    return file.takeError();
  auto close = llvm::make_scope_exit([&] {
    // A file that was only read loses nothing if this fails.
    [[maybe_unused]] std::error_code ignored = fs::closeFile(*file);
  });
  fs::file_status status;
  if (fs::status(*file, status) || !fs::is_regular_file(status))
    return readStream(*file, path);
  if (status.getSize() > MaxInputBytes)
    return llvm::createStringError("it is larger than the limit of 1 GiB");
  auto buffer = MemoryBuffer::getOpenFile(*file, path, status.getSize());
  if (buffer.getError() == std::errc::not_enough_memory)
    throw std::bad_alloc();
  return llvm::errorOrToExpected(std::move(buffer));
}

std::optional<StringRef> readText(StringRef path, Diagnostics &diags) {
  auto bytes = readBytes(path);
  if (!bytes) {
    diags.error("cannot read '" + path + "': " + llvm::toString(bytes.takeError()));
    return std::nullopt;
  }
  return decodeText(std::move(*bytes), diags);
}

} // namespace hddl
