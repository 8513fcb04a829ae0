// Keeps the current bit set, the indexes and the state store in step.
#include "State/World.h"

#include "Support/Tuning.h"

#include <bit>
#include <map>
#include <tuple>

namespace hddl {

using Leaf = StateStore::Leaf;
static constexpr uint32_t FactsPerLeaf = StateStore::FactsPerLeaf;

World::World(const Model &model, const TypeIndex &types, SymbolSet fluents,
             std::optional<SymbolSet> counters)
    : model(model), types(types), fluents(std::move(fluents)), relations(model.predicates.size()),
      indexesByObject(model.predicates.size() * model.objects.size() <=
                      tuning::MaxIndexedByObject) {
  const FactTable &init = model.init;
  for (FactId fact : init.ids())
    ++relations[init.head(fact)].initialCount;
  for (Relation &relation : relations)
    relation.rows.reserve(relation.initialCount);
  rowOf.reserve(init.size() + 32);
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
  if (this->fluents.hasFunctions())
    changing = std::make_unique<Values>(model.values, this->fluents,
                                        counters ? std::move(*counters) : SymbolSet(model));
  initial = save();
}

FactId World::intern(PredicateId predicate, ArrayRef<ObjectId> args) {
  auto [fact, isNew] = table.insert(predicate, args);
  if (!isNew)
    return fact;
  Relation &relation = relations[predicate];
  rowOf.resize(table.size(), relation.rows.size());
  relation.rows.push_back(fact);
  if (args.size() == 1 && indexesByObject) {
    if (!relation.byObject.contains(args.front()))
      relation.byObject.resize(args.front().index + 1);
    relation.byObject[args.front()] = fact;
  }
  return fact;
}

void World::updateColumn(PredicateId predicate, unsigned position) {
  Relation &relation = relations[predicate];
  relation.columns.resize(model.predicates[predicate].arity);
  Column &chains = relation.columns[position];
  chains.first.resize(model.objects.size(), None);
  chains.last.resize(model.objects.size());
  chains.length.resize(model.objects.size());
  for (uint32_t row = chains.next.size(); row < relation.rows.size(); ++row) {
    uint32_t object = table.args(relation.rows[row])[position].index;
    chains.next.push_back(None);
    (chains.first[object] == None ? chains.first[object] : chains.next[chains.last[object]]) = row;
    chains.last[object] = row;
    ++chains.length[object];
  }
}

void World::TrueRows::set(uint32_t row, bool value) {
  uint32_t block = row / BlockSize;
  if (block >= blocks.size()) {
    blocks.resize(2 * block + 1);
    rows.resize(blocks.size() * BlockSize);
  }
  rows[row] = value;
  blocks[block] = value || rows.find_first_in(block * BlockSize, (block + 1) * BlockSize) >= 0;
  count += value ? 1 : -1;
}

const World::TrueRows &World::trueRows(PredicateId predicate) {
  Relation &relation = relations[predicate];
  if (relation.trueRows)
    return *relation.trueRows;
  tracksRows = true;
  TrueRows &tracked = relation.trueRows.emplace(TrueRows());
  for (auto [row, fact] : llvm::enumerate(relation.rows))
    if (current.contains(fact))
      tracked.set(row, true);
  return tracked;
}

void World::track(FactId fact, bool value) {
  PredicateId predicate = table.head(fact);
  if (predicate && relations[predicate].trueRows)
    relations[predicate].trueRows->set(rowOf[fact], value);
}

void World::set(FactId fact, bool value) {
  if (!current.set(fact, value))
    return;
  if (tracksRows)
    track(fact, value);
  assert(!table.head(fact) || isFluent(table.head(fact)));
  uint32_t leaf = fact.index / FactsPerLeaf - firstLeaf;
  if (leaf >= isDirty.size())
    isDirty.resize(leaf + 1);
  if (!isDirty[leaf])
    dirtyLeaves.push_back(leaf);
  isDirty[leaf] = true;
}

void World::assign(const Observation &observed) {
  for (PredicateId predicate : model.predicates.ids())
    if (isFluent(predicate) && observed.covers(predicate))
      for (FactId fact : rows(predicate))
        set(fact, false);
  const FactTable &facts = observed.facts;
  for (FactId fact : facts.ids())
    set(intern(facts.head(fact), facts.args(fact)), true);
  if (observed.functions.empty())
    return;
  for (FunctionValueId slot : changing->current().terms.ids())
    if (FunctionId function = changing->current().terms.head(slot);
        function != model.costFunction && llvm::is_contained(observed.functions, function))
      changing->set(slot, {});
  const Valuation &seen = observed.values;
  for (FunctionValueId id : seen.terms.ids())
    changing->set(changing->slotOf(seen.terms.head(id), seen.terms.args(id)), seen.numbers[id]);
}

Valuation World::allValues() const {
  if (!changing)
    return model.values;
  Valuation result;
  for (const Valuation *source : {&model.values, &changing->current()})
    for (FunctionValueId id : source->terms.ids())
      if (Number value = valueOf(source->terms.head(id), source->terms.args(id)); value.isDefined())
        result.set(source->terms.head(id), source->terms.args(id), value);
  return result;
}

SmallVector<FunctionValueId> World::changedValues(StateId a, StateId b) const {
  return changing ? changing->difference(valuesOf(a), valuesOf(b)) : SmallVector<FunctionValueId>();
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

StateId World::saveWithValues() {
  work += 4;
  StateId facts = saveFacts();
  return pairs.intern(facts, changing->save());
}

StateId World::saveFacts() {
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

template <typename Visit>
static void forEachFlip(size_t leaf, const Leaf &from, const Leaf &to, Visit visit) {
  for (size_t word = 0; word < from.size(); ++word)
    for (uint64_t bits = from[word] ^ to[word]; bits != 0; bits &= bits - 1)
      visit(FactId(leaf * FactsPerLeaf + word * 64 + std::countr_zero(bits)));
}

void World::load(StateId target) {
  store.forEachDifference(
      saveFacts(), target, [&](uint32_t index, const Leaf &from, const Leaf &to) {
        std::copy(to.begin(), to.end(), wordsOf(index));
        if (tracksRows)
          forEachFlip(firstLeaf + index, from, to,
                      [&](FactId fact) { track(fact, current.contains(fact)); });
      });
  saved = target;
}

SmallVector<FactId> World::difference(StateId a, StateId b) const {
  SmallVector<FactId> result;
  store.forEachDifference(
      factsOf(a), factsOf(b), [&](uint32_t index, const Leaf &from, const Leaf &to) {
        forEachFlip(firstLeaf + index, from, to, [&](FactId fact) { result.push_back(fact); });
      });
  return result;
}

Effect World::netChange(StateId before, StateId after) {
  restore(after);
  return effectOn(difference(before, after), changedValues(before, after));
}

Effect World::effectOn(ArrayRef<FactId> changed, ArrayRef<FunctionValueId> slots) const {
  // Not in the order of ids, which depends on what has been computed.
  std::vector<Literal> literals;
  literals.reserve(changed.size());
  for (FactId fact : changed)
    literals.push_back({table.head(fact), current.contains(fact), termsOf(table.args(fact))});
  llvm::sort(literals, [](const Literal &a, const Literal &b) {
    return std::tie(a.positive, a.predicate, a.args) < std::tie(b.positive, b.predicate, b.args);
  });
  std::map<std::pair<FunctionId, Terms>, Number> values;
  for (FunctionValueId slot : slots) {
    const auto &[terms, numbers] = changing->current();
    values[{terms.head(slot), termsOf(terms.args(slot))}] = numbers[slot];
  }

  Effect effect{{literals.begin(), literals.end()}};
  for (const auto &[term, value] : values)
    effect.changes.emplace_back(
        Update{value.isDefined() ? Update::Op::Assign : Update::Op::Undefine,
               {term.first, term.second},
               Expression(value.isDefined() ? value : Number(0))});
  return effect;
}

} // namespace hddl
