// A fork with one branch left dissolves into its list, so tail recursion does not nest.
#include "Search/Progression/Networks.h"

namespace hddl {

/// Walking a network recurses at each fork. The stack is memory like any other.
static constexpr uint32_t MaxNesting = 4000;

Networks::ShapeId Networks::shapeOf(const Method &method) {
  ShapeId &shape = shapeOfMethod[&method];
  if (shape)
    return shape;
  ShapeId &shared = knownShapes[{method.subtasks.size(), method.orderings}];
  if (!shared)
    shared = shapes.add(Neighbours(method));
  return shape = shared;
}

uint32_t Networks::countFirsts(const Method &method) {
  if (method.isTotallyOrdered)
    return method.subtasks.empty() ? 0 : 1;
  return llvm::count_if(shapes[shapeOf(method)].earlier,
                        [](ArrayRef<uint32_t> earlier) { return earlier.empty(); });
}

NetworkId Networks::intern(ShapeId shape, ArrayRef<NetworkId> cell) {
  auto [network, isNew] = cells.insert(shape, cell);
  if (!isNew)
    return network;
  Sums total = cell.front() ? sums[cell.front()] : Sums();
  if (!shape) {
    ++total.size;
    total.weight += weightOf(cell[1].index);
  }
  for (NetworkId branch : shape ? cell.drop_front() : ArrayRef<NetworkId>())
    if (branch) {
      total.size += sums[branch].size;
      total.weight += sums[branch].weight;
      total.nesting = std::max(total.nesting, sums[branch].nesting + 1);
    }
  if (total.nesting > MaxNesting)
    throw std::bad_alloc();
  sums.push_back(total);
  return network;
}

NetworkId Networks::prepend(const Method &method, ArrayRef<Leaf> leaves, NetworkId rest) {
  assert(leaves.size() == method.subtasks.size());
  if (method.isTotallyOrdered) {
    for (Leaf leaf : llvm::reverse(leaves))
      rest = withTask(leaf, rest);
    return rest;
  }
  SmallVector<NetworkId, 8> cell = {rest};
  for (Leaf leaf : leaves)
    cell.push_back(withTask(leaf, {}));
  return intern(shapeOf(method), cell);
}

NetworkId Networks::concatenate(NetworkId front, NetworkId rest) {
  if (!rest)
    return front;
  SmallVector<NetworkId, 16> list;
  for (; front; front = cells.args(front).front())
    list.push_back(front);
  for (NetworkId old : llvm::reverse(list)) {
    SmallVector<NetworkId, 8> cell(cells.args(old));
    cell.front() = rest;
    rest = intern(cells.head(old), cell);
  }
  return rest;
}

NetworkId Networks::replace(NetworkId network, ArrayRef<uint32_t> path, const Method *method,
                            ArrayRef<Leaf> leaves) {
  assert(bool(cells.head(network)) == !path.empty());
  NetworkId rest = cells.args(network).front();
  if (path.empty())
    return method ? prepend(*method, leaves, rest) : rest;
  SmallVector<NetworkId, 8> cell(cells.args(network));
  NetworkId &changed = cell[1 + path.front()];
  changed = replace(changed, path.drop_front(), method, leaves);
  auto open =
      llvm::make_filter_range(llvm::drop_begin(cell), [](NetworkId each) { return bool(each); });
  assert(!open.empty() && "a fork has two open branches at least");
  return llvm::hasSingleElement(open) ? concatenate(*open.begin(), rest)
                                      : intern(cells.head(network), cell);
}

void Networks::listFirsts(NetworkId network, std::vector<First> &firsts) const {
  firsts.clear();
  if (First at{}; network)
    listFirsts(network, at, firsts);
}

void Networks::listFirsts(NetworkId network, First &at, std::vector<First> &firsts) const {
  ArrayRef<NetworkId> branches = cells.args(network).drop_front();
  if (!cells.head(network)) {
    at.leaf = branches.front().index;
    return firsts.push_back(at);
  }
  const Neighbours &shape = shapes[cells.head(network)];
  llvm::SmallDenseMap<NetworkId, uint32_t, 8> firstOfItsKind;
  bool isWithinTwin = at.isTwin;
  for (auto [index, branch] : llvm::enumerate(branches)) {
    if (!branch ||
        llvm::any_of(shape.earlier[index], [&](uint32_t each) { return bool(branches[each]); }))
      continue;
    uint32_t like = firstOfItsKind.try_emplace(branch, index).first->second;
    at.isTwin = isWithinTwin || (like != index && shape.later[like] == shape.later[index]);
    at.path.push_back(index);
    listFirsts(branch, at, firsts);
    at.path.pop_back();
  }
}

void Networks::listLeaves(NetworkId network, std::vector<Leaf> &leaves) const {
  for (; network; network = cells.args(network).front()) {
    ArrayRef<NetworkId> branches = cells.args(network).drop_front();
    if (!cells.head(network))
      leaves.push_back(branches.front().index);
    else
      for (NetworkId branch : branches)
        listLeaves(branch, leaves);
  }
}

} // namespace hddl
