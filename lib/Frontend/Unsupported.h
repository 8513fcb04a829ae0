// Features of other dialects, which are refused by name and with what to do instead.
#pragma once

#include "Support/LLVM.h"

namespace hddl {

/// The refusal for the section, field or head of a list that `text` starts with, such as
/// `(:derived` or `(oneof`. Empty if that is nothing special. Ask only about text that cannot be
/// read as it is: a model may have a predicate of its own with such a name.
StringRef refusalFor(StringRef text);

} // namespace hddl
