// What happens when memory runs out.
#pragma once

#include <new>

namespace hddl {

/// Makes LLVM's containers and threads throw `std::bad_alloc`, as the standard ones do. Left alone,
/// they print a message and abort. It may be called any number of times.
void throwWhenOutOfMemory();

/// After this, one `push_back` of a plain element cannot fail.
template <typename Vector> void makeRoom(Vector &vector) {
  if (vector.size() == vector.capacity())
    vector.reserve(2 * vector.size() + 1);
}

} // namespace hddl
