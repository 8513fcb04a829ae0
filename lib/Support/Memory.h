// What happens when memory runs out.
#pragma once

#include <new>

namespace hddl {

/// Makes LLVM's containers and threads throw `std::bad_alloc`, as the standard ones do. Left alone,
/// they print a message and abort. It may be called any number of times.
void throwWhenOutOfMemory();

} // namespace hddl
