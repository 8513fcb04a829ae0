// Parses one `(define ...)`.
#pragma once

#include "Frontend/AST.h"

namespace hddl {

bool startsDefinition(StringRef text);

/// Takes a definition off the front of `text`. After an error it goes on with the next section,
/// and in the end returns nothing.
std::optional<ast::Definition> parseDefinition(StringRef &text, Diagnostics &diags);

} // namespace hddl
