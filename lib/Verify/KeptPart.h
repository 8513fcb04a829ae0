// Which decompositions of a plan a repair of kind 3 or 4 keeps, and whether it keeps all it must.
#pragma once

#include "Execution/Situation.h"
#include "Support/Diagnostics.h"

namespace hddl {

struct KeptPart {
  /// By node of the repair: the node of the plan whose decomposition it keeps, or `None`.
  std::vector<NodeIndex> origins;
  std::optional<Fault> fault;
};

/// For two sequential trees, in which a node is known by where it stands.
KeptPart matchByPosition(const Situation &given, const Plan &repair, bool mayRestartRoot);

/// For any two trees. A node is known by its id.
KeptPart matchById(const Situation &given, const Plan &repair, bool mayRestartRoot);

/// Whether two nodes have the same method and the same subtasks, in any order that the method
/// allows. `toOriginal` is what `translateTasks` gives.
bool isSameDecomposition(const Model &model, const Plan &original, NodeIndex before,
                         const Plan &repair, NodeIndex after,
                         const IdVector<GroundTaskId, GroundTaskId> &toOriginal);

} // namespace hddl
