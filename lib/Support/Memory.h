// What happens when memory runs out.
#pragma once

#include <new>

#include <cstddef>

namespace hddl {

/// Makes LLVM's containers and threads throw `std::bad_alloc`, as the standard ones do. Left alone,
/// they print a message and abort. It may be called any number of times.
void throwWhenOutOfMemory();

/// After this, `count` more elements fit without an allocation that could fail.
template <typename Vector> void makeRoom(Vector &vector, size_t count = 1) {
  if (vector.size() + count > vector.capacity())
    vector.reserve(2 * vector.size() + count);
}

/// How much of this process is in main memory; 0 if that is not known.
size_t residentBytes();

} // namespace hddl
