// The facts met so far, one current state over them, and the states that were saved.
#pragma once

#include "Analysis/Fluents.h"
#include "IR/TypeIndex.h"
#include "State/FactSet.h"
#include "State/Values.h"

#include <memory>

namespace hddl {

/// Facts are numbered when they are first written, so nothing is ever grounded ahead of need.
class World {
public:
  /// Starts in the initial state. Only the predicates in `fluents` may ever change. Of
  /// `counters`, it keeps only whether they have a value.
  World(const Model &model, const TypeIndex &types, SymbolSet fluents,
        std::optional<SymbolSet> counters = std::nullopt);

  const Model &model;
  const TypeIndex &types;

  const FactTable &facts() const { return table; }
  FactId intern(PredicateId predicate, ArrayRef<ObjectId> args);
  /// The fact that an atom stands for under `binding`; none if it has not been met.
  FactId find(PredicateId predicate, ArrayRef<Term> terms, const ObjectId *binding) const {
    auto valueOf = [binding](Term term) { return term.valueIn(binding); };
    if (terms.size() != 1 || !indexesByObject)
      return table.findRange(predicate, llvm::map_range(terms, valueOf));
    const IdVector<ObjectId, FactId> &byObject = relations[predicate].byObject;
    ObjectId object = valueOf(terms.front());
    return byObject.contains(object) ? byObject[object] : FactId();
  }
  /// The same, but it is numbered if it is new.
  FactId intern(PredicateId predicate, ArrayRef<Term> terms, const ObjectId *binding) {
    FactId known = find(predicate, terms, binding);
    return known ? known : intern(predicate, valuesIn(terms, binding));
  }
  /// A new fact without a predicate, for a search to keep its own records in states.
  FactId addToken() { return table.intern({}, ObjectId(table.size())); }
  bool isFluent(PredicateId predicate) const { return fluents.contains(predicate); }
  bool isFluent(FunctionId function) const { return fluents.contains(function); }
  template <typename Part> bool dependsOnState(const Part &part) const {
    return fluents.occursIn(part);
  }

  /// The facts of a predicate in the order they were met, true now or not.
  ArrayRef<FactId> rows(PredicateId predicate) const { return relations[predicate].rows; }
  size_t initialCount(PredicateId predicate) const { return relations[predicate].initialCount; }

  /// Chains the rows that have the same object at one position. A chain keeps the order of `rows`.
  struct Column {
    std::vector<uint32_t> first, last, length; ///< By object.
    std::vector<uint32_t> next;                ///< By row.
  };
  const Column &column(PredicateId predicate, unsigned position) {
    Relation &relation = relations[predicate];
    if (relation.columns.empty() ||
        relation.columns[position].next.size() != relation.rows.size() || relation.rows.empty())
      updateColumn(predicate, position);
    return relation.columns[position];
  }

  /// Which rows are true now. A long plan leaves behind many facts that no longer are, and a scan
  /// should not have to step over them. It is kept up from the first time that it is asked for.
  struct TrueRows {
    llvm::BitVector rows;
    llvm::BitVector blocks; ///< Which runs of `BlockSize` rows have a true one.
    size_t count = 0;

    static constexpr unsigned BlockSize = 64;
    void set(uint32_t row, bool value);
  };
  const TrueRows &trueRows(PredicateId predicate);

  const FactSet &state() const { return current; }
  void set(FactId fact, bool value);
  /// Of the predicates that it covers, makes exactly the observed facts true.
  void assign(const Observation &observed);
  /// The facts that are true now, as a table of their own.
  FactTable trueFacts() const;

  /// Null if no function may change.
  Values *values() const { return changing.get(); }
  Number valueOf(const FunctionTerm &term, const ObjectId *binding = nullptr) const {
    return valueOf(term.function, valuesIn(term.args, binding));
  }
  Number valueOf(FunctionId function, ArrayRef<ObjectId> args) const {
    return (isFluent(function) ? changing->current() : model.values).find(function, args);
  }
  /// The same, counted as work.
  Number read(const FunctionTerm &term, const ObjectId *binding) {
    work += 3;
    return valueOf(term, binding);
  }
  /// All that are defined now, those of the problem first.
  Valuation allValues() const;
  /// The slots of `values` that differ in two states.
  SmallVector<FunctionValueId> changedValues(StateId a, StateId b) const;

  StateId initialState() const { return initial; }
  StateId save() { return changing ? saveWithValues() : saveFacts(); }
  void restore(StateId target) {
    if (changing) {
      changing->restore(valuesOf(target));
      target = factsOf(target);
    }
    if (target != saved || !dirtyLeaves.empty())
      load(target);
  }
  /// The facts that are true in exactly one of two states.
  SmallVector<FactId> difference(StateId a, StateId b) const;

  /// The ground effect that leads from one state to the other, deletes first. `after` is left
  /// current.
  Effect netChange(StateId before, StateId after);
  /// The same for the effect that gives these facts and slots their current values.
  Effect effectOn(ArrayRef<FactId> changed, ArrayRef<FunctionValueId> slots = {}) const;

  /// A count of the steps taken in this world. It stands in for time, reproducibly.
  uint64_t work = 0;

private:
  struct Relation {
    std::vector<FactId> rows;
    IdVector<ObjectId, FactId> byObject; ///< With one argument, this spares the hashing.
    std::vector<Column> columns;
    std::optional<TrueRows> trueRows;
    size_t initialCount = 0;
  };

  void updateColumn(PredicateId predicate, unsigned position);
  StateId saveFacts();
  StateId saveWithValues();
  StateId factsOf(StateId state) const { return changing ? pairs.head(state) : state; }
  StateId valuesOf(StateId state) const { return pairs.args(state).front(); }
  void load(StateId target);
  void track(FactId fact, bool value);
  uint64_t *wordsOf(uint32_t leaf);

  SymbolSet fluents;
  FactTable table;
  IdVector<PredicateId, Relation> relations;
  IdVector<FactId, uint32_t> rowOf;
  FactSet current;
  bool indexesByObject; ///< Whether there is room for `Relation::byObject`.
  bool tracksRows = false;
  /// Static facts come first, and the leaves that hold only those are not stored with states.
  uint32_t firstLeaf = 0;
  StateStore store;
  StateId initial;
  StateId saved = StateStore::Empty;
  SmallVector<uint32_t, 8> dirtyLeaves; ///< Where `current` may differ from `saved`.
  std::vector<bool> isDirty;

  std::unique_ptr<Values> changing;
  /// With values, a state is a pair: one of `store`, and one of `changing`.
  TupleTable<StateId, StateId, StateId> pairs;
};

} // namespace hddl
