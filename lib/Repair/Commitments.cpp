// A commitment is a goal fact that only its action adds.
#include "Repair/Commitments.h"

#include "Verify/PlanCheck.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

namespace hddl {

std::vector<uint32_t> findCommitments(const Plan &plan, uint32_t executed,
                                      ArrayRef<uint32_t> labels, Diagnostics &diags) {
  std::vector<uint32_t> positions;
  for (uint32_t label : labels) {
    auto action =
        llvm::find_if(plan.actions, [&](const PlanAction &each) { return each.label == label; });
    uint32_t position = action - plan.actions.begin();
    if (action == plan.actions.end())
      diags.error(wordAt(plan.loc),
                  "cannot keep " + Twine(label) + ": this plan has no action with that id");
    else if (position < executed)
      diags.error(wordAt(action->loc),
                  "cannot keep " + Twine(label) + ": that action has been executed already");
    else if (!llvm::is_contained(positions, position))
      positions.push_back(position);
  }
  return positions;
}

void requireCommitments(Model &model, const Plan &plan, ArrayRef<uint32_t> commitments) {
  llvm::DenseMap<GroundTaskId, Literal> previous;
  for (uint32_t position : commitments) {
    const PlanAction &action = plan.actions[position];
    Literal kept{
        model.predicates.add({model.predicates.freshName("kept" + Twine(action.label))}), true, {}};
    Effect effect{{kept}};
    for (auto [index, arg] : llvm::enumerate(plan.tasks.args(action.task)))
      effect.when.conjoin(Formula::of(Literal{{}, true, {VariableId(index), arg}}));
    // Two commitments to one action take two runs of it.
    if (auto [earlier, isFirst] = previous.try_emplace(action.task, kept); !isFirst)
      effect.when.conjoin(Formula::of(std::exchange(earlier->second, kept)));
    model.tasks[plan.tasks.head(action.task)].effects.push_back(std::move(effect));
    model.goal.condition.conjoin(Formula::of(kept));
  }
  model.promoteConstants();
}

bool honourCommitments(const Plan &plan, uint32_t executed, ArrayRef<uint32_t> commitments,
                       Plan &repair) {
  if (commitments.empty())
    return true;
  auto toOriginal = translateTasks(repair, plan);
  llvm::DenseSet<uint32_t> committed, present;
  for (uint32_t position : commitments)
    committed.insert(plan.actions[position].label);
  std::vector<PlanAction> actions = repair.actions;
  for (const PlanAction &action : actions)
    present.insert(action.label);
  for (uint32_t position : commitments) {
    const PlanAction &wanted = plan.actions[position];
    if (present.contains(wanted.label))
      continue;
    auto twin =
        std::find_if(actions.begin() + executed, actions.end(), [&](const PlanAction &each) {
          return toOriginal[each.task] == wanted.task && !committed.contains(each.label);
        });
    if (twin == actions.end())
      return false;
    twin->label = wanted.label;
  }
  repair.actions = std::move(actions);
  repair.labelRest(repair.firstUnusedLabel());
  return true;
}

} // namespace hddl
