// Tells when two subtasks of a method are interchangeable.
#pragma once

#include "IR/Model.h"

#include <set>

namespace hddl {

class Symmetry {
public:
  Symmetry(const Method &method, const Neighbours &neighbours);

  /// Whether swapping subtasks `a` and `b`, with what follows each alone and with their unbound
  /// variables, leaves the method as it is. `ends` has when each subtask is over, or `None` for
  /// those still to do; only these are looked at. It may answer no where the truth is yes.
  bool areAlike(uint32_t a, uint32_t b, const Objects &binding, ArrayRef<uint32_t> ends) const;

private:
  class Swap;
  using LiteralKey = std::tuple<PredicateId, bool, Terms>;

  static LiteralKey keyOf(Literal literal);
  bool keepsCondition(const Swap &swap) const;

  const Method &method;
  const Neighbours &neighbours;
  /// The method's condition: its literals, and the variables of all other parts.
  std::set<LiteralKey> literals;
  SmallVector<VariableId> entangled;
};

} // namespace hddl
