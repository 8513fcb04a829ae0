// Interns tuples of ids, such as ground atoms, and numbers them densely.
#pragma once

#include "Support/HashIndex.h"
#include "Support/LLVM.h"
#include "Support/Memory.h"

namespace hddl {

/// A tuple is a `Head` and any number of `Element`s. Views returned by `args` last until the next
/// insertion.
template <typename Key, typename Head, typename Element> class TupleTable {
public:
  size_t size() const { return entries.size(); }
  auto ids() const { return entries.ids(); }
  Head head(Key key) const { return entries[key].head; }
  ArrayRef<Element> args(Key key) const {
    return {elements.data() + entries[key].offset, entries[key].size};
  }

  Key find(Head head, ArrayRef<Element> args) const { return findRange(head, args); }
  /// For elements that are computed as they are read, which saves writing them down.
  template <typename Range> Key findRange(Head head, const Range &args) const {
    return Key(index.find(hash(head, args), [&](uint32_t at) { return is(Key(at), head, args); }));
  }

  /// The tuple's key, and whether it is new. `args` must not point into this table.
  std::pair<Key, bool> insert(Head head, ArrayRef<Element> args) {
    Key fresh(size());
    Key key(index.insert(hash(head, args), fresh.index,
                         [&](uint32_t at) { return is(Key(at), head, args); }));
    if (key == fresh) {
      entries.push_back(
          {head, static_cast<uint32_t>(elements.size()), static_cast<uint32_t>(args.size())});
      for (Element element : args)
        elements.push_back(element);
    }
    return {key, key == fresh};
  }

  Key intern(Head head, ArrayRef<Element> args) { return insert(head, args).first; }

  void reserve(size_t tuples) {
    index.reserve(tuples);
    entries.reserve(tuples);
    elements.reserve(3 * tuples);
  }

  /// After this, adding all of `other` cannot fail.
  void makeRoomFor(const TupleTable &other) {
    index.reserve(size() + other.size());
    makeRoom(entries, other.size());
    makeRoom(elements, other.elements.size());
  }

  void clear() {
    index.clear();
    entries.clear();
    elements.clear();
  }

private:
  struct Entry {
    Head head;
    uint32_t offset;
    uint32_t size;
  };

  template <typename Range> static uint64_t hash(Head head, const Range &args) {
    uint64_t result = mixHash(1, head.index);
    for (Element element : args)
      result = mixHash(result, element.index);
    return result;
  }

  template <typename Range> bool is(Key key, Head otherHead, const Range &otherArgs) const {
    const Entry &entry = entries[key];
    if (entry.head != otherHead || entry.size != static_cast<size_t>(llvm::size(otherArgs)))
      return false;
    const Element *own = elements.data() + entry.offset;
    for (Element other : otherArgs)
      if (*own++ != other)
        return false;
    return true;
  }

  HashIndex index;
  IdVector<Key, Entry> entries;
  std::vector<Element> elements;
};

} // namespace hddl
