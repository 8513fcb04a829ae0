// A growing array that never moves its elements.
#pragma once

#include <cassert>
#include <memory>
#include <vector>

namespace hddl {

/// A vector of gigabytes would copy itself as it grows, which takes time and briefly doubles its
/// memory. (std::deque's blocks are too small to be quick.)
template <typename IdT, typename T> class Arena {
public:
  size_t size() const { return count; }
  T &operator[](IdT id) {
    assert(id.index < count);
    return blocks[id.index / BlockSize][id.index % BlockSize];
  }
  const T &operator[](IdT id) const { return const_cast<Arena &>(*this)[id]; }

  IdT add(const T &element) {
    if (count == blocks.size() * BlockSize)
      blocks.emplace_back(static_cast<T *>(::operator new(BlockSize * sizeof(T))));
    IdT id(count++);
    std::construct_at(&(*this)[id], element);
    return id;
  }
  bool isLast(IdT id) const { return id.index + 1 == count; }
  void removeLast() { --count; }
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
