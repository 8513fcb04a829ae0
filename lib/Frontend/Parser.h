// Parses one `(define ...)`, or a part of one.
#pragma once

#include "Frontend/AST.h"

namespace hddl {

bool startsDefinition(StringRef text);

/// Takes a definition off the front of `text`. After an error it goes on with the next section,
/// and in the end returns nothing.
std::optional<ast::Definition> parseDefinition(StringRef &text, Diagnostics &diags);

// These two parse a text that holds just one part of an execution. False after an error.
bool parseEventField(StringRef text, ast::EventField field, ast::Event &event, Diagnostics &diags);
bool parseObservation(StringRef text, ast::Facts &facts, Diagnostics &diags);

} // namespace hddl
