// Works on the draft that the old plan is in the repair space, where nothing has been executed, and
// where to restart a task is just to decompose its helper anew.
#include "Repair/Partial/LocalRepair.h"

#include "Repair/Partial/Reorder.h"
#include "Repair/Partial/SequentialView.h"
#include "Search/Thrift/RefillLoops.h"
#include "Support/Tuning.h"

namespace hddl {

/// Moves the initial state back by `surprise`, and returns the execution that brings it about.
static Execution rewind(Model &model, const Effect &surprise) {
  Effect undo;
  for (const Literal &literal : surprise.literals())
    undo.changes.emplace_back(literal.negated());
  Execution forward{.events = {Event::disturbance(0, surprise)}},
      backward{.events = {Event::disturbance(0, std::move(undo))}};
  TypeIndex types(model);
  Interpreter interpreter(model, types, &backward);
  interpreter.world.restore(interpreter.world.initialState());
  interpreter.disturb(backward.events.front());
  model.init = interpreter.world.trueFacts();
  return forward;
}

static std::optional<Plan> mendView(SequentialView &view, const Effect &surprise,
                                    const MendPolicy &policy, Limits &limits) {
  Execution execution = rewind(view.model, surprise);
  std::optional<Plan> mended = mend(Situation(view.model, view.plan, execution), policy, limits);
  return mended ? std::optional(view.decode(*mended)) : std::nullopt;
}

/// The same tree and order, but for the iterations of the loops that refill a resource.
static std::optional<Plan> chooseRefillsAnew(const Model &model, const TypeIndex &types,
                                             const Readings &tree, const Plan &plan,
                                             const ActionVeto &veto) {
  Interpreter interpreter = Interpreter::forSearch(model, types);
  ResourceUse resourceUse(model);
  MainNetwork main(model, plan);
  NodeIndex top = main.wrappers.size();
  RefillLoops refillLoops(interpreter, model, main, resourceUse, veto);
  if (refillLoops.empty())
    return std::nullopt;
  Skeleton skeleton{
      plan.tasks, {}, std::vector<std::vector<PlanNode>>(main.method->subtasks.size())};
  std::vector<PlanNode *> leaves(plan.actions.size());
  for (auto [child, slot] : llvm::zip_equal(plan.children(top), tree.any(top).slots))
    if (!refillLoops.isLoop(slot))
      for (PlanNode &node : skeleton.parts[slot] = plan.subtree(child))
        if (node.isAction())
          leaves[node.start] = &node;
  std::vector<GroundTaskId> oldIterations;
  for (auto [leaf, action] : llvm::zip_equal(leaves, plan.actions)) {
    if (leaf)
      leaf->start = skeleton.actions.size();
    (leaf ? skeleton.actions : oldIterations).push_back(action.task);
  }
  return refillLoops.weave(std::move(skeleton), oldIterations);
}

std::optional<Plan> mendPartialOrder(RepairSpace &space, const Effect &surprise,
                                     const MendPolicy &policy, Limits &limits) {
  size_t methodCount = space.model.methods.size();
  Plan draft = space.makeDraft();
  bool hasPlaceholders = space.model.methods.size() != methodCount;
  TypeIndex types(space.model);
  Readings tree(space.model, types, draft);
  std::optional<Plan> best;
  size_t leastDistance = SIZE_MAX;
  auto consider = [&](std::optional<Plan> solution) {
    size_t distance = solution ? comparePlans(draft, *solution, 0).distance() : SIZE_MAX;
    if (distance < leastDistance) {
      best = std::move(solution);
      leastDistance = distance;
    }
  };

  SequentialView inOrder(tree, SequentialView::Interleaving::Keep);
  consider(mendView(inOrder, surprise, policy, limits));
  if (leastDistance != 0 && !hasPlaceholders)
    consider(reorder(tree, policy.veto,
                     tuning::ReorderWork + tuning::ReorderWorkPerNode * draft.nodes.size()));
  if (leastDistance != 0 && !hasPlaceholders && space.model.hasNumbers)
    consider(chooseRefillsAnew(space.model, types, tree, draft, policy.veto));
  if (leastDistance != 0 && inOrder.hasDissolved) {
    SequentialView apart(tree, SequentialView::Interleaving::Remove);
    consider(mendView(apart, surprise, policy, limits));
  }
  return best ? std::optional(space.decode(*best)) : std::nullopt;
}

} // namespace hddl
