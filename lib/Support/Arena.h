// A growing array that never moves its elements.
#pragma once

#include <memory>
#include <vector>

namespace hddl {

/// A vector of gigabytes would copy itself as it grows, which takes time and briefly doubles its
/// memory. (std::deque's blocks are too small to be quick.)
template <typename T> class Arena {
public:
  size_t size() const { return count; }
  T &operator[](size_t index) { return blocks[index / BlockSize][index % BlockSize]; }
  const T &operator[](size_t index) const { return blocks[index / BlockSize][index % BlockSize]; }

  // NOLINTBEGIN(readability-identifier-naming): as in the standard containers.
  void push_back(const T &element) {
    if (count == blocks.size() * BlockSize)
      blocks.emplace_back(static_cast<T *>(::operator new(BlockSize * sizeof(T))));
    std::construct_at(&(*this)[count++], element);
  }
  void pop_back() { --count; }
  // NOLINTEND(readability-identifier-naming)
  void clear() { count = 0; }

private:
  static_assert(std::is_trivially_destructible_v<T>);
  static constexpr size_t BlockSize = 1024;

  struct Free {
    void operator()(T *block) const { ::operator delete(block); }
  };
  std::vector<std::unique_ptr<T[], Free>> blocks;
  size_t count = 0;
};

} // namespace hddl
