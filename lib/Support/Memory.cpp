// LLVM is linked statically and hidden, so these handlers touch no other user's copy.
#include "Support/Memory.h"

#include "llvm/Support/ErrorHandling.h"

#include <fstream>
#include <mutex>
#include <unistd.h>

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

size_t residentBytes() {
  size_t size = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<size_t>(getpagesize());
}

} // namespace hddl
