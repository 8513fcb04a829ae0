// Puts file names into shell commands.
#pragma once

#include "Support/LLVM.h"

namespace hddl {

/// Replaces each `{name}` in a shell command by its value, quoted to suit the place where it
/// stands. `${name}` is the shell's own, and stays.
std::string substituteQuoted(StringRef command, ArrayRef<std::pair<StringRef, std::string>> values);

} // namespace hddl
