// An old plan whose decompositions a search tries first.
#pragma once

#include "IR/Plan.h"
#include "Support/Adjacency.h"
#include "Support/Tuning.h"

namespace hddl {

class Guide {
public:
  explicit Guide(const Plan &plan)
      : plan(plan), nodesOf(plan.tasks.size(), plan.nodes.size(), [&](uint32_t index) {
          const PlanNode &node = plan.nodes[index];
          return ArrayRef(&node.task.index, node.task && !node.isAction() ? 1 : 0);
        }) {}

  const Plan &plan;

  /// The next few nodes from `cursor` on that decompose `task`, or else the last one before.
  ArrayRef<uint32_t> suggest(GroundTaskId task, uint32_t cursor) const {
    if (task.index >= plan.tasks.size())
      return {};
    ArrayRef<uint32_t> all = nodesOf[task.index];
    ArrayRef<uint32_t> ahead(llvm::lower_bound(all, cursor), all.end());
    return ahead.empty() ? all.take_back() : ahead.take_front(tuning::MaxSuggestions);
  }

  /// The cursor once `task` is done.
  uint32_t skip(GroundTaskId task, uint32_t cursor) const {
    return cursor < plan.nodes.size() && plan.nodes[cursor].task == task ? plan.nodes[cursor].end
                                                                         : cursor;
  }

private:
  Adjacency nodesOf; ///< The nodes that decompose each task.
};

} // namespace hddl
