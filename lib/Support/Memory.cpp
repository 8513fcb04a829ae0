// LLVM is linked statically and hidden, so these handlers touch no other user's copy.
#include "Support/Memory.h"

#include "llvm/Support/ErrorHandling.h"

#include <mutex>

namespace hddl {

void throwWhenOutOfMemory() {
  static std::once_flag once;
  std::call_once(once, [] {
    auto handler = [](void *, const char *, bool) { throw std::bad_alloc(); };
    llvm::install_bad_alloc_error_handler(handler);
    // The fatal errors that can reach us are a vector at its greatest size, and a failed thread.
    llvm::install_fatal_error_handler(handler);
  });
}

} // namespace hddl
