// Typed dense indices, and the vector that they index.
#pragma once

#include "llvm/ADT/DenseMapInfo.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

#include <cassert>
#include <compare>
#include <cstdint>
#include <vector>

namespace hddl {

/// The absence of a position, an index or a label.
constexpr uint32_t None = ~uint32_t(0);

/// An index into the table of one kind of thing. A default-constructed id refers to nothing.
template <typename Tag> struct Id {
  uint32_t index = None;

  constexpr Id() = default;
  constexpr explicit Id(size_t index) : index(static_cast<uint32_t>(index)) {}
  constexpr explicit operator bool() const { return index != None; }
  constexpr auto operator<=>(const Id &) const = default;
};

template <typename IdT, typename T> class IdVector : public std::vector<T> {
  using Base = std::vector<T>;

public:
  using Base::Base;

  T &operator[](IdT id) {
    assert(contains(id));
    return Base::operator[](id.index);
  }
  const T &operator[](IdT id) const {
    assert(contains(id));
    return Base::operator[](id.index);
  }
  bool contains(IdT id) const { return id.index < this->size(); }

  IdT add(T element) {
    this->push_back(std::move(element));
    return IdT(this->size() - 1);
  }

  /// The ids that exist now; elements may be added while iterating.
  auto ids() const {
    return llvm::map_range(llvm::seq<size_t>(0, this->size()), [](size_t i) { return IdT(i); });
  }
};

} // namespace hddl

template <typename Tag> struct llvm::DenseMapInfo<hddl::Id<Tag>> {
  static hddl::Id<Tag> getEmptyKey() { return hddl::Id<Tag>(hddl::None - 2); }
  static hddl::Id<Tag> getTombstoneKey() { return hddl::Id<Tag>(hddl::None - 3); }
  static unsigned getHashValue(hddl::Id<Tag> id) { return id.index * 37U; }
  static bool isEqual(hddl::Id<Tag> a, hddl::Id<Tag> b) { return a == b; }
};
