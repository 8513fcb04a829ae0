// Stores each state once, sharing the parts that states have in common.
#pragma once

#include "Support/HashIndex.h"
#include "Support/LLVM.h"

#include <array>

namespace hddl {

using StateId = Id<struct StateTag>;

/// A state is a tree of interned 32-byte nodes: a leaf holds 256 facts, an inner node eight
/// children. So two states are equal exactly if their ids are, a successor costs a few nodes
/// however large the state, and a difference is found without looking at what is shared.
class StateStore {
public:
  using Leaf = std::array<uint64_t, 4>;
  static constexpr uint32_t FactsPerLeaf = 256;
  static constexpr StateId Empty{0};

  StateStore();

  /// `base` with the leaves at the sorted `indices` replaced by what `leafAt` gives.
  StateId update(StateId base, ArrayRef<uint32_t> indices, function_ref<Leaf(uint32_t)> leafAt);

  using LeafVisitor = function_ref<void(uint32_t index, const Leaf &from, const Leaf &to)>;
  void forEachDifference(StateId from, StateId to, LeafVisitor visit) const;

private:
  using Node = std::array<uint32_t, 8>;

  uint32_t intern(const Node &node);
  uint32_t update(uint32_t node, unsigned height, uint32_t first, ArrayRef<uint32_t> &indices,
                  function_ref<Leaf(uint32_t)> leafAt);
  void compare(uint32_t from, uint32_t to, unsigned height, uint32_t first,
               LeafVisitor visit) const;

  std::vector<Node> nodes;
  HashIndex index;
};

} // namespace hddl
