// No state is ever saved here, since a world keeps those for good.
#include "Session/Present.h"

#include "Explain/Shortfall.h"
#include "State/Assumptions.h"

namespace hddl {

static void fill(World &world, const Present::Snapshot &state) {
  if (Values *values = world.values()) {
    for (FunctionValueId slot : values->current().terms.ids())
      values->set(slot, {});
    const auto &[terms, numbers] = state.values;
    for (FunctionValueId id : terms.ids())
      values->set(values->slotOf(terms.head(id), terms.args(id)), numbers[id]);
  }
  const FactTable &facts = state.facts;
  for (FactId fact : facts.ids())
    if (world.model.predicates.contains(facts.head(fact)))
      world.set(world.intern(facts.head(fact), facts.args(fact)), true);
}

static SmallVector<FactId> trueFactsOf(const World &world) {
  return llvm::to_vector(llvm::make_filter_range(
      world.facts().ids(), [&](FactId fact) { return world.state().contains(fact); }));
}

template <typename Table, typename Ids> static Ids sortedIds(const Table &table, Ids ids) {
  llvm::sort(ids, [&](auto a, auto b) {
    return table.head(a) != table.head(b)
               ? table.head(a) < table.head(b)
               : std::ranges::lexicographical_compare(table.args(a), table.args(b));
  });
  return ids;
}

Present::Present(const Model &model, const Snapshot &current,
                 const std::optional<Snapshot> &predicted)
    : types(model), now(model, types, SymbolSet(model, true)) {
  fill(now.world, current);
  if (predicted)
    fill(prediction.emplace(model, types, SymbolSet(model, true)).world, *predicted);
}

Present::Present(const Model &model, Present &earlier)
    : Present(model, Snapshot(earlier.now.world),
              earlier.prediction ? std::optional(Snapshot(earlier.prediction->world))
                                 : std::nullopt) {}

FactTable Present::facts() const {
  const FactTable &table = now.world.facts();
  SmallVector<FactId> sorted = sortedIds(table, trueFactsOf(now.world));
  FactTable result;
  result.reserve(sorted.size());
  for (FactId fact : sorted)
    result.intern(table.head(fact), table.args(fact));
  return result;
}

Valuation Present::values() const {
  Valuation all = now.world.allValues(), result;
  for (FunctionValueId id : sortedIds(all.terms, llvm::to_vector(all.terms.ids())))
    result.set(all.terms.head(id), all.terms.args(id), all.numbers[id]);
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
  auto matters = [&](FunctionId function) { return function != now.model.costFunction; };
  if (predicted.values() &&
      !predicted.values()->current().isLike(now.world.values()->current(), matters))
    return false;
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
  SmallVector<FunctionValueId> slots;
  for (const Writes::Value &value : writes.values)
    if (value.number.get() != world.values()->current().numbers[value.slot])
      slots.push_back(value.slot);
  now.apply(writes);
  llvm::sort(before);
  before.erase(llvm::unique(before), before.end());
  SmallVector<FactId> changed;
  for (auto [fact, wasTrue] : before)
    if (world.state().contains(fact) != wasTrue)
      changed.push_back(fact);
  return world.effectOn(changed, slots);
}

std::optional<Effect> Present::apply(const Event &event, Diagnostics &diags) {
  Writes writes = now.writesOf(event);
  if (!writes.fault)
    return change(writes);
  diags.error(blameEvent(now.world, event, writes));
  return std::nullopt;
}

Effect Present::apply(const Observation &observed) {
  World &world = now.world;
  Writes writes;
  for (PredicateId predicate : world.model.predicates.ids())
    if (observed.covers(predicate))
      llvm::append_range(writes.deletes, world.rows(predicate));
  for (FactId fact : observed.facts.ids())
    writes.adds.push_back(world.intern(observed.facts.head(fact), observed.facts.args(fact)));
  if (observed.functions.empty())
    return change(writes);
  Values &values = *world.values();
  for (FunctionValueId id : observed.values.terms.ids())
    values.slotOf(observed.values.terms.head(id), observed.values.terms.args(id));
  const auto &terms = values.current().terms;
  for (FunctionValueId slot : terms.ids()) {
    Number seen = observed.values.find(terms.head(slot), terms.args(slot));
    if (seen.isDefined() || (terms.head(slot) != world.model.costFunction &&
                             llvm::is_contained(observed.functions, terms.head(slot))))
      writes.values.push_back({slot, NewValue(seen)});
  }
  return change(writes);
}

std::optional<Effect> Present::enable(TaskId action, ArrayRef<ObjectId> args) {
  const Task &schema = now.model.tasks[action];
  return assume(now.world, schema, schema.precondition, bindingFor(schema, args),
                [&] { return canRun(action, args); });
}

} // namespace hddl
