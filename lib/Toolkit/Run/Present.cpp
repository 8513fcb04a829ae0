// No state is ever saved here, since a world keeps those for good.
#include "Toolkit/Run/Present.h"

#include "State/Assumptions.h"

namespace hddl {

static void fill(World &world, const FactTable &facts) {
  for (FactId fact : facts.ids())
    if (world.model.predicates.contains(facts.head(fact)))
      world.set(world.intern(facts.head(fact), facts.args(fact)), true);
}

static SmallVector<FactId> trueFactsOf(const World &world) {
  return llvm::to_vector(llvm::make_filter_range(
      world.facts().ids(), [&](FactId fact) { return world.state().contains(fact); }));
}

Present::Present(const Model &model, const FactTable &current,
                 const std::optional<FactTable> &predicted)
    : types(model), now(model, types, PredicateSet(model, true)) {
  fill(now.world, current);
  if (predicted)
    fill(prediction.emplace(model, types, PredicateSet(model, true)).world, *predicted);
}

Present::Present(const Model &model, Present &earlier)
    : Present(model, earlier.now.world.trueFacts(),
              earlier.prediction ? std::optional(earlier.prediction->world.trueFacts())
                                 : std::nullopt) {}

FactTable Present::facts() const {
  const FactTable &table = now.world.facts();
  SmallVector<FactId> sorted = trueFactsOf(now.world);
  llvm::sort(sorted, [&](FactId a, FactId b) {
    return table.head(a) != table.head(b)
               ? table.head(a) < table.head(b)
               : std::ranges::lexicographical_compare(table.args(a), table.args(b));
  });
  FactTable result;
  result.reserve(sorted.size());
  for (FactId fact : sorted)
    result.intern(table.head(fact), table.args(fact));
  return result;
}

bool Present::holds(const Literal &ground) const {
  FactId fact = now.world.facts().find(ground.predicate, valuesIn(ground.args, nullptr));
  return (fact && now.world.state().contains(fact)) == ground.positive;
}

bool Present::isAsPredicted() const {
  if (!prediction)
    return false;
  const World &predicted = prediction->world;
  const FactTable &table = now.world.facts();
  SmallVector<FactId> own = trueFactsOf(now.world);
  return own.size() == trueFactsOf(predicted).size() && llvm::all_of(own, [&](FactId fact) {
           FactId other = predicted.facts().find(table.head(fact), table.args(fact));
           return other && predicted.state().contains(other);
         });
}

void Present::run(TaskId action, ArrayRef<ObjectId> args) {
  now.run(action, args);
  if (prediction && prediction->canRun(action, args, prediction->now()))
    prediction->run(action, args);
  else
    prediction.reset();
}

Effect Present::change(const Writes &writes) {
  World &world = now.world;
  SmallVector<std::pair<FactId, bool>> before;
  for (FactId fact : llvm::concat<const FactId>(writes.deletes, writes.adds))
    before.emplace_back(fact, world.state().contains(fact));
  now.apply(writes);
  llvm::sort(before);
  before.erase(llvm::unique(before), before.end());
  SmallVector<FactId> changed;
  for (auto [fact, wasTrue] : before)
    if (world.state().contains(fact) != wasTrue)
      changed.push_back(fact);
  return world.effectOn(changed);
}

Effect Present::apply(const Event &event) { return change(now.writesOf(event)); }

Effect Present::apply(const Observation &observed) {
  World &world = now.world;
  Writes writes;
  for (PredicateId predicate : world.model.predicates.ids())
    if (observed.covers(predicate))
      llvm::append_range(writes.deletes, world.rows(predicate));
  for (FactId fact : observed.facts.ids())
    writes.adds.push_back(world.intern(observed.facts.head(fact), observed.facts.args(fact)));
  return change(writes);
}

std::optional<Effect> Present::enable(TaskId action, ArrayRef<ObjectId> args) {
  const Task &schema = now.model.tasks[action];
  std::optional<SmallVector<FactId>> changed =
      assume(now.world, schema, schema.precondition, bindingFor(schema, args));
  return changed ? std::optional(now.world.effectOn(*changed)) : std::nullopt;
}

} // namespace hddl
