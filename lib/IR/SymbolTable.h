// One name space of a model.
#pragma once

#include "Support/HashIndex.h"
#include "Support/LLVM.h"

#include "llvm/ADT/StringExtras.h"

#include <string>

namespace hddl {

/// Named things in order of declaration. Lookup ignores case; `T::name` keeps the spelling.
template <typename IdT, typename T> class SymbolTable : private IdVector<IdT, T> {
  using Base = IdVector<IdT, T>;

public:
  using Base::begin, Base::end, Base::size, Base::empty, Base::ids, Base::contains;
  using Base::operator[];

  IdT lookup(StringRef name) const { return IdT(index.find(hash(name), isNamed(name))); }

  void reserve(size_t count) {
    Base::reserve(count);
    index.reserve(count);
  }

  /// The name must be free.
  IdT add(T element) {
    index.reserve(size() + 1); // So that running out of memory cannot leave it unindexed.
    IdT id = Base::add(std::move(element));
    indexName(id);
    return id;
  }

  /// `base`, with a number appended if that is what it takes to be free.
  std::string freshName(const Twine &base) const {
    std::string stem = base.str(), name = stem;
    for (unsigned suffix = 2; lookup(name); ++suffix)
      name = stem + "_" + std::to_string(suffix);
    return name;
  }

  /// Gives each element the name that `choose` returns, made unique.
  void renameAll(function_ref<std::string(const T &)> choose) {
    index.clear();
    for (IdT id : ids()) {
      (*this)[id].name = freshName(choose((*this)[id]));
      indexName(id);
    }
  }

  std::vector<StringRef> names() const {
    std::vector<StringRef> result;
    for (const T &element : *this)
      result.push_back(element.name);
    return result;
  }

private:
  static uint64_t hash(StringRef name) {
    uint64_t result = 0;
    for (char c : name)
      result = result * 131 + static_cast<unsigned char>(c | 0x20);
    return mixHash(1, result);
  }

  auto isNamed(StringRef name) const {
    return [this, name](uint32_t at) {
      StringRef other = (*this)[IdT(at)].name;
      return name == other || name.equals_insensitive(other);
    };
  }

  void indexName(IdT id) {
    StringRef name = (*this)[id].name;
    [[maybe_unused]] uint32_t indexed = index.insert(hash(name), id.index, isNamed(name));
    assert(indexed == id.index && "the name is taken");
  }

  HashIndex index;
};

} // namespace hddl
