// Whether a plan's tree is a decomposition of the initial task network, states aside.
#pragma once

#include "Execution/Flaw.h"
#include "IR/Plan.h"
#include "IR/TypeIndex.h"

namespace hddl {

/// Checks the types of all arguments. If the plan has a tree, also that each method fits its task
/// and subtasks, and that the leaves are the actions, in an order that the methods allow.
std::optional<Flaw> checkTree(const Model &model, const TypeIndex &types, const Plan &plan);

} // namespace hddl
