// An old plan whose decompositions a search tries first.
#pragma once

#include "IR/Plan.h"

#include <numeric>

namespace hddl {

class Guide {
public:
  explicit Guide(const Plan &plan) : plan(plan), firstOf(plan.tasks.size() + 2) {
    auto decomposes = [](const PlanNode &node) { return node.task && !node.isAction(); };
    for (const PlanNode &node : plan.nodes)
      if (decomposes(node))
        ++firstOf[node.task.index + 2];
    std::partial_sum(firstOf.begin(), firstOf.end(), firstOf.begin());
    nodes.resize(firstOf.back());
    for (auto [index, node] : llvm::enumerate(plan.nodes))
      if (decomposes(node))
        nodes[firstOf[node.task.index + 1]++] = index;
  }

  const Plan &plan;

  /// The next few nodes from `cursor` on that decompose `task`, or else the last one before.
  ArrayRef<uint32_t> suggest(GroundTaskId task, uint32_t cursor) const {
    if (task.index >= plan.tasks.size())
      return {};
    ArrayRef<uint32_t> all(nodes.data() + firstOf[task.index],
                           nodes.data() + firstOf[task.index + 1]);
    ArrayRef<uint32_t> ahead(llvm::lower_bound(all, cursor), all.end());
    return ahead.empty() ? all.take_back() : ahead.take_front(3);
  }

  /// The cursor once `task` is done.
  uint32_t skip(GroundTaskId task, uint32_t cursor) const {
    return cursor < plan.nodes.size() && plan.nodes[cursor].task == task ? plan.nodes[cursor].end
                                                                         : cursor;
  }

private:
  std::vector<uint32_t> firstOf; ///< Where each task's stretch of `nodes` begins.
  std::vector<uint32_t> nodes;
};

} // namespace hddl
