// Keeps the current bit set, the indexes and the state store in step.
#include "Semantics/World.h"

#include <bit>

namespace hddl {

using Leaf = StateStore::Leaf;
static constexpr uint32_t FactsPerLeaf = StateStore::FactsPerLeaf;

World::World(const Model &model, const TypeIndex &types, PredicateSet fluents)
    : model(model), types(types), fluents(std::move(fluents)), relations(model.predicates.size()) {
  const FactTable &init = model.init;
  for (FactId fact : init.ids())
    ++relations[init.head(fact)].initialCount;
  for (Relation &relation : relations)
    relation.rows.reserve(relation.initialCount);
  table.reserve(init.size() + init.size() / 4 + 32);

  for (FactId fact : init.ids())
    if (!isFluent(init.head(fact)))
      current.flip(intern(init.head(fact), init.args(fact)));
  firstLeaf = table.size() / FactsPerLeaf;
  dirtyLeaves = {0};
  isDirty = {true};
  for (FactId fact : init.ids())
    if (isFluent(init.head(fact)))
      set(intern(init.head(fact), init.args(fact)), true);
  initial = save();
}

FactId World::intern(PredicateId predicate, ArrayRef<ObjectId> args) {
  auto [fact, isNew] = table.insert(predicate, args);
  if (isNew)
    relations[predicate].rows.push_back(fact);
  return fact;
}

void World::updateColumn(PredicateId predicate, unsigned position) {
  Relation &relation = relations[predicate];
  relation.columns.resize(model.predicates[predicate].arity);
  Column &chains = relation.columns[position];
  chains.first.resize(model.objects.size(), None);
  chains.last.resize(model.objects.size());
  for (uint32_t row = chains.next.size(); row < relation.rows.size(); ++row) {
    uint32_t object = table.args(relation.rows[row])[position].index;
    chains.next.push_back(None);
    (chains.first[object] == None ? chains.first[object] : chains.next[chains.last[object]]) = row;
    chains.last[object] = row;
  }
}

void World::set(FactId fact, bool value) {
  if (!current.set(fact, value))
    return;
  assert(!table.head(fact) || isFluent(table.head(fact)));
  uint32_t leaf = fact.index / FactsPerLeaf - firstLeaf;
  if (leaf >= isDirty.size())
    isDirty.resize(leaf + 1);
  if (!isDirty[leaf])
    dirtyLeaves.push_back(leaf);
  isDirty[leaf] = true;
}

void World::assign(const FactTable &observed) {
  for (FactId fact : table.ids())
    if (isFluent(table.head(fact)))
      set(fact, false);
  for (FactId fact : observed.ids())
    set(intern(observed.head(fact), observed.args(fact)), true);
}

FactTable World::trueFacts() const {
  FactTable result;
  result.reserve(table.size());
  // The problem's own order comes first, so that a printed state reads like it.
  for (const FactTable *source : {&model.init, &table})
    for (FactId fact : source->ids())
      if (current.contains(table.find(source->head(fact), source->args(fact))))
        result.intern(source->head(fact), source->args(fact));
  return result;
}

uint64_t *World::wordsOf(uint32_t leaf) {
  return current.wordsAt((size_t(firstLeaf) + leaf) * Leaf().size(), Leaf().size());
}

StateId World::save() {
  if (dirtyLeaves.empty())
    return saved;
  if (dirtyLeaves.size() > 1)
    std::sort(dirtyLeaves.begin(), dirtyLeaves.end());
  saved = store.update(saved, dirtyLeaves, [&](uint32_t index) {
    Leaf leaf;
    std::copy_n(wordsOf(index), leaf.size(), leaf.begin());
    isDirty[index] = false;
    return leaf;
  });
  dirtyLeaves.clear();
  return saved;
}

void World::load(StateId target) {
  store.forEachDifference(save(), target, [&](uint32_t index, const Leaf &, const Leaf &leaf) {
    std::copy(leaf.begin(), leaf.end(), wordsOf(index));
  });
  saved = target;
}

SmallVector<FactId> World::difference(StateId a, StateId b) const {
  SmallVector<FactId> result;
  store.forEachDifference(a, b, [&](uint32_t index, const Leaf &from, const Leaf &to) {
    for (size_t word = 0; word < from.size(); ++word)
      for (uint64_t bits = from[word] ^ to[word]; bits != 0; bits &= bits - 1)
        result.emplace_back((size_t(firstLeaf) + index) * FactsPerLeaf + word * 64 +
                            std::countr_zero(bits));
  });
  return result;
}

} // namespace hddl
