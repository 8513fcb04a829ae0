// Hash-consed state trees.
#include "State/StateStore.h"

#include <bit>

namespace hddl {

/// The root's children grow in height. So a small state stays shallow, and new facts never
/// change the shape, or the id, of an older state.
static constexpr std::array<unsigned, 8> RootChildHeights = {0, 0, 1, 1, 2, 3, 5, 8};
static constexpr unsigned RootHeight = 9;

static unsigned childHeight(unsigned height, unsigned child) {
  return height == RootHeight ? RootChildHeights[child] : height - 1;
}

static uint32_t leavesUnder(unsigned height) { return uint32_t(1) << (3 * height); }

StateStore::StateStore() { intern(Node{}); }

uint32_t StateStore::intern(const Node &node) {
  uint64_t hash = 1;
  for (uint64_t word : std::bit_cast<Leaf>(node))
    hash = mixHash(hash, word);
  uint32_t id = index.insert(hash, nodes.size(), [&](uint32_t at) { return nodes[at] == node; });
  if (id == nodes.size())
    nodes.push_back(node);
  return id;
}

StateId StateStore::update(StateId base, ArrayRef<uint32_t> indices,
                           function_ref<Leaf(uint32_t)> leafAt) {
  return StateId(update(base.index, RootHeight, 0, indices, leafAt));
}

uint32_t StateStore::update(uint32_t node, unsigned height, uint32_t first,
                            ArrayRef<uint32_t> &indices, function_ref<Leaf(uint32_t)> leafAt) {
  if (height == 0) {
    indices = indices.drop_front();
    return intern(std::bit_cast<Node>(leafAt(first)));
  }
  Node children = nodes[node];
  for (unsigned child = 0; child < children.size() && !indices.empty(); ++child) {
    unsigned below = childHeight(height, child);
    if (indices.front() < first + leavesUnder(below))
      children[child] = update(children[child], below, first, indices, leafAt);
    first += leavesUnder(below);
  }
  return intern(children);
}

void StateStore::forEachDifference(StateId from, StateId to, LeafVisitor visit) const {
  compare(from.index, to.index, RootHeight, 0, visit);
}

void StateStore::compare(uint32_t from, uint32_t to, unsigned height, uint32_t first,
                         LeafVisitor visit) const {
  if (height == 0)
    return visit(first, std::bit_cast<Leaf>(nodes[from]), std::bit_cast<Leaf>(nodes[to]));
  for (unsigned child = 0; child < Node().size(); ++child) {
    unsigned below = childHeight(height, child);
    if (nodes[from][child] != nodes[to][child])
      compare(nodes[from][child], nodes[to][child], below, first, visit);
    first += leavesUnder(below);
  }
}

} // namespace hddl
