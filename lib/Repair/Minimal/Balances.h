// A lower bound on the distance, from counting alone.
//
// A literal that is used up n times has to be made true n times, less once if it holds now: the
// state equation (van den Briel, Benton, Kambhampati and Vossen, CP 2007). Where the unexecuted
// actions leave a deficit, a repair has to add an action that makes the literal true, or drop one
// that needs it. Neither order nor hierarchy matters, so the bound holds for every kind.
#pragma once

#include "State/Interpreter.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

class Balances {
public:
  /// An amount of a literal. Fact f is literal 2f, and its negation 2f + 1.
  using Entry = std::pair<uint32_t, int32_t>;
  using Entries = SmallVector<Entry, 6>;

  /// Of the plan's actions from `executed` on, in the current state of the world.
  Balances(World &world, const Plan &plan, uint32_t executed);

  /// How often each action is still to run, without those that never can.
  IdVector<GroundTaskId, uint32_t> counts;
  /// How many never can.
  uint32_t lost = 0;

  /// What is left of `shift`, a change of the balances, once these facts have changed to what they
  /// are in the world now, and the actions `done` are no longer to run.
  Entries shifted(ArrayRef<Entry> shift, ArrayRef<FactId> changed,
                  ArrayRef<GroundTaskId> done) const;
  /// How many further actions have to be added or dropped. Running an old action never lowers it,
  /// and dropping one or running a new one by 1 at most.
  uint32_t bound(ArrayRef<Entry> shift = {}) const;

private:
  /// More would make `bound` slow. Predicates beyond these share a group.
  static constexpr uint32_t MaxGroups = 24;
  /// Literals of one predicate and sign. An edit mends at most `reach` units of their deficit.
  struct Group {
    uint32_t reach = 1;
    uint64_t editors = 0; ///< Two groups that share no bit cannot be mended by one edit.
    uint32_t deficit = 0;
  };

  void groupPredicates();
  uint32_t groupOf(uint32_t literal) const;
  bool isUnreachable(const Literal &literal, ArrayRef<ObjectId> args) const;
  void addFlow(GroundTaskId id, const Plan &plan, std::vector<Entry> &readers);
  void addReaders(std::vector<Entry> readers);
  int32_t &balanceOf(uint32_t literal);
  static uint32_t bestSum(ArrayRef<Group> groups, uint64_t taken);

  World &world;
  /// By predicate and sign. `None` if that is not counted, since an effect is conditional.
  std::vector<uint32_t> groupIndex;
  llvm::BitVector isProduced; ///< Likewise by predicate and sign.
  SmallVector<Group, MaxGroups> groups;
  IdVector<GroundTaskId, Entries> flows;
  FactSet start;
  /// A literal that is missing has 1 if it holds at the start, else 0.
  llvm::DenseMap<uint32_t, int32_t> balances;
  llvm::DenseMap<uint32_t, bool> isConsumed;
};

} // namespace hddl
