// Lays a plan's tree along its actions, under total and partial order alike.
//
// A method's precondition is like an action without effect, ordered before the method's subtasks.
// Each is placed as early as it can be, which leaves the most room to all that follows it. Under a
// total order there is just one such position, and each child has just one subtask to stand for.
#pragma once

#include "State/Interpreter.h"

namespace hddl {

/// The actions beneath each node.
struct Spans {
  explicit Spans(const Plan &plan);

  /// The position before the first; the number of actions if there is none.
  std::vector<uint32_t> first;
  /// The position after the last; 0 if there is none.
  std::vector<uint32_t> last;
};

/// For each node, a position that tells whether it has begun: where it starts in a sequential plan,
/// and else that of its first action.
std::vector<uint32_t> startsOf(const Model &model, const Plan &plan);

/// Why a tree cannot be laid along its actions.
struct Misplacement {
  enum class Kind {
    Arguments,    ///< The task or a child does not fit the method.
    Order,        ///< No way to match the children keeps the method's order.
    Precondition, ///< It is false wherever the method may start.
  };

  Kind kind = Kind::Order;
  NodeIndex node = 0;
  /// The first and the last position at which the method may start.
  uint32_t earliest = 0, latest = 0;
};

/// Which preconditions must hold, and in which states.
struct Conditions {
  Interpreter &interpreter;
  /// At each position, the one after the last action too.
  ArrayRef<StateId> states;
  function_ref<bool(NodeIndex)> mustHold;
  /// If given: the first position at which a method may start.
  function_ref<uint32_t(NodeIndex)> notBefore = nullptr;
  /// If given: whether a method may have a binding, which may be partial.
  function_ref<bool(NodeIndex, const Objects &)> mayBind = nullptr;
};

/// Without `conditions`, only arguments and orderings are checked.
std::optional<Misplacement> findMisplacement(const Model &model, const TypeIndex &types,
                                             const Plan &plan, const Conditions *conditions);

/// One way in which a tree lies along its actions, by node.
struct Placement {
  /// Where the method's precondition is placed.
  std::vector<uint32_t> starts;
  /// The subtask of its parent's method that the node stands for.
  std::vector<uint32_t> slots;
};

/// Nothing if there is a misplacement.
std::optional<Placement> findPlacement(const Model &model, const TypeIndex &types, const Plan &plan,
                                       const Conditions &conditions);

} // namespace hddl
