// The task networks of a progression search, each stored once.
//
// A network is a list that is done from the front. An element is a task or a fork, which holds a
// network for each subtask of a partially ordered method. Lists share their tails, so a step costs
// what it changes, and equal networks have equal ids.
#pragma once

#include "IR/Model.h"

#include "llvm/ADT/DenseMap.h"

#include <map>

namespace hddl {

/// None is the empty network.
using NetworkId = Id<struct NetworkTag>;

class Networks {
public:
  /// What the caller knows a task by.
  using Leaf = uint32_t;
  /// The branch to take at each fork, outermost first.
  using Path = SmallVector<uint32_t, 4>;

  /// A task that nothing is ordered before.
  struct First {
    Leaf leaf;
    Path path;
    /// An earlier branch is just like its own, so that doing this task first adds nothing.
    bool isTwin = false;
  };

  /// `weightOf` gives the numbers that `weight` adds up.
  explicit Networks(std::function<double(Leaf)> weightOf) : weightOf(std::move(weightOf)) {}

  /// The subtasks of `method`, as `leaves`, and then `rest`.
  NetworkId prepend(const Method &method, ArrayRef<Leaf> leaves, NetworkId rest);
  /// The network once the task at `path` has given way to the subtasks of `method`; without a
  /// method, to nothing. What comes first in them takes its place among the `firsts`.
  NetworkId replace(NetworkId network, ArrayRef<uint32_t> path, const Method *method,
                    ArrayRef<Leaf> leaves);

  void listFirsts(NetworkId network, std::vector<First> &firsts) const;
  void listLeaves(NetworkId network, std::vector<Leaf> &leaves) const;
  /// How many subtasks of `method` come first in it.
  uint32_t countFirsts(const Method &method);

  uint32_t size(NetworkId network) const { return network ? sums[network].size : 0; }
  double weight(NetworkId network) const { return network ? sums[network].weight : 0; }

private:
  /// The orderings of a fork. None for a cell that holds a task.
  using ShapeId = Id<struct ShapeTag>;
  struct Sums {
    uint32_t size = 0;
    uint32_t nesting = 0; ///< Of forks.
    double weight = 0;
  };

  ShapeId shapeOf(const Method &method);
  /// A cell is its tail, and then a leaf or the branches of a fork.
  NetworkId intern(ShapeId shape, ArrayRef<NetworkId> cell);
  NetworkId withTask(Leaf leaf, NetworkId rest) { return intern({}, {rest, NetworkId(leaf)}); }
  NetworkId concatenate(NetworkId front, NetworkId rest);
  void listFirsts(NetworkId network, First &at, std::vector<First> &firsts) const;

  std::function<double(Leaf)> weightOf;
  TupleTable<NetworkId, ShapeId, NetworkId> cells;
  IdVector<NetworkId, Sums> sums;
  IdVector<ShapeId, Neighbours> shapes;
  llvm::DenseMap<const Method *, ShapeId> shapeOfMethod;
  /// Methods with the same orderings share a shape, so that their forks can be equal.
  std::map<std::pair<size_t, Orderings>, ShapeId> knownShapes;
};

} // namespace hddl
