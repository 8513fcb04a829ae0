// What each action produces and consumes, and how few edits could mend the deficits.
#include "Repair/Minimal/Balances.h"

#include "Analysis/Needs.h"

namespace hddl {

static uint32_t signedIndex(uint32_t index, bool positive) {
  return 2 * index + (positive ? 0 : 1);
}
static uint64_t adderBit(TaskId action) { return uint64_t(1) << (action.index % 32); }
static uint64_t dropperBit(TaskId action) { return adderBit(action) << 32; }

Balances::Balances(World &world, const Plan &plan, uint32_t executed)
    : counts(plan.tasks.size()), world(world), flows(plan.tasks.size()), start(world.state()) {
  groupPredicates();
  for (const PlanAction &action : llvm::drop_begin(plan.actions, executed))
    ++counts[action.task];
  std::vector<Entry> readers;
  for (GroundTaskId id : counts.ids())
    if (counts[id] != 0)
      addFlow(id, plan, readers);
  std::vector<Literal> goals;
  collectLiterals(world.model.goal.condition, goals);
  for (const Literal &goal : goals) {
    if (!goal.predicate)
      continue;
    uint32_t literal =
        signedIndex(world.intern(goal.predicate, goal.args, nullptr).index, goal.positive);
    --balanceOf(literal);
    isConsumed[literal] = true;
  }
  addReaders(std::move(readers));

  for (GroundTaskId id : counts.ids()) {
    std::array<uint32_t, MaxGroups> consumed = {};
    for (auto [literal, amount] : flows[id]) {
      balanceOf(literal) += amount * static_cast<int32_t>(counts[id]);
      if (uint32_t group = groupOf(literal); group != None && amount < 0) {
        groups[group].reach = std::max(groups[group].reach, ++consumed[group]);
        groups[group].editors |= dropperBit(plan.tasks.head(id));
      }
    }
  }
  for (auto [literal, balance] : balances)
    if (uint32_t group = groupOf(literal); group != None)
      groups[group].deficit += std::max(0, -balance);
}

void Balances::groupPredicates() {
  const Model &model = world.model;
  groupIndex.assign(2 * model.predicates.size(), None);
  isProduced.resize(groupIndex.size());
  llvm::BitVector isConditional(model.predicates.size());
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Literal &literal : effect.literals()) {
        isProduced.set(signedIndex(literal.predicate.index, literal.positive));
        if (!effect.isUnconditional())
          isConditional.set(literal.predicate.index);
      }
  uint32_t count = 0;
  for (uint32_t index = 0; index < groupIndex.size(); ++index)
    if ((isProduced[index] || isProduced[index ^ 1]) && !isConditional[index / 2])
      groupIndex[index] = count++ % MaxGroups;
  groups.resize(MaxGroups);
  for (TaskId id : model.tasks.ids()) {
    std::array<uint32_t, MaxGroups> produced = {};
    for (const Effect &effect : model.tasks[id].effects)
      for (const Literal &literal : effect.literals())
        if (uint32_t group = groupIndex[signedIndex(literal.predicate.index, literal.positive)];
            group != None) {
          groups[group].reach = std::max(groups[group].reach, ++produced[group]);
          groups[group].editors |= adderBit(id);
        }
  }
}

uint32_t Balances::groupOf(uint32_t literal) const {
  PredicateId predicate = world.facts().head(FactId(literal / 2));
  return groupIndex[signedIndex(predicate.index, literal % 2 == 0)];
}

int32_t &Balances::balanceOf(uint32_t literal) {
  bool holds = start.contains(FactId(literal / 2)) == (literal % 2 == 0);
  return balances.try_emplace(literal, holds ? 1 : 0).first->second;
}

bool Balances::isUnreachable(const Literal &literal, ArrayRef<ObjectId> args) const {
  Objects objects = valuesIn(literal.args, args.data());
  if (!literal.predicate)
    return (objects[0] == objects[1]) != literal.positive;
  return !isProduced[signedIndex(literal.predicate.index, literal.positive)] &&
         start.contains(world.facts().find(literal.predicate, objects)) != literal.positive;
}

/// Adds to `readers` each literal that the action needs and leaves true, with the action.
void Balances::addFlow(GroundTaskId id, const Plan &plan, std::vector<Entry> &readers) {
  const Task &action = world.model.tasks[plan.tasks.head(id)];
  ArrayRef<ObjectId> args = plan.tasks.args(id);
  std::vector<Literal> precondition;
  collectLiterals(action.precondition, precondition);
  if (llvm::any_of(precondition, [&](const Literal &each) { return isUnreachable(each, args); })) {
    lost += std::exchange(counts[id], 0);
    return;
  }
  auto collect = [&](const auto &literals, SmallVectorImpl<uint32_t> &ground) {
    for (const Literal &each : literals) {
      if (!each.predicate || groupIndex[signedIndex(each.predicate.index, true)] == None)
        continue;
      FactId fact = world.intern(each.predicate, each.args, args.data());
      if (!llvm::is_contained(ground, signedIndex(fact.index, each.positive)))
        ground.push_back(signedIndex(fact.index, each.positive));
    }
  };
  SmallVector<uint32_t, 8> needs, writes, makes;
  collect(precondition, needs);
  for (const Effect &effect : action.effects)
    collect(effect.literals(), writes);
  llvm::copy_if(writes, std::back_inserter(makes), [&](uint32_t literal) {
    return literal % 2 == 0 || !llvm::is_contained(writes, literal ^ 1); // An add wins.
  });
  for (uint32_t literal : makes)
    if (!llvm::is_contained(needs, literal))
      flows[id].emplace_back(literal, 1);
  for (uint32_t literal : needs) {
    if (!llvm::is_contained(makes, literal ^ 1)) {
      readers.emplace_back(literal, id.index);
      continue;
    }
    flows[id].emplace_back(literal, -1);
    isConsumed[literal] = true;
  }
}

/// A literal that nothing uses up still has to hold once. So one of its readers counts as doing so.
void Balances::addReaders(std::vector<Entry> readers) {
  for (auto [literal, reader] : llvm::reverse(readers))
    if (counts[GroundTaskId(reader)] == 1 && !std::exchange(isConsumed[literal], true))
      flows[GroundTaskId(reader)].emplace_back(literal, -1);
}

Balances::Entries Balances::shifted(ArrayRef<Entry> shift, ArrayRef<FactId> changed,
                                    ArrayRef<GroundTaskId> done) const {
  Entries result(shift);
  auto add = [&](uint32_t literal, int32_t amount) {
    Entry *entry = llvm::lower_bound(result, Entry(literal, INT32_MIN));
    if (entry == result.end() || entry->first != literal)
      result.insert(entry, {literal, amount});
    else if ((entry->second += amount) == 0)
      result.erase(entry);
  };
  for (GroundTaskId action : done)
    for (auto [literal, amount] : flows[action])
      add(literal, -amount);
  for (FactId fact : changed) {
    if (groupOf(signedIndex(fact.index, true)) == None)
      continue;
    bool holds = world.state().contains(fact);
    add(signedIndex(fact.index, holds), 1);
    add(signedIndex(fact.index, !holds), -1);
  }
  // What no action or goal needs cannot be in deficit.
  llvm::erase_if(result, [&](Entry entry) { return !isConsumed.contains(entry.first); });
  return result;
}

/// The most that groups with no editor in common need together.
uint32_t Balances::bestSum(ArrayRef<Group> groups, uint64_t taken) {
  if (groups.empty())
    return 0;
  const Group &first = groups.front();
  ArrayRef<Group> rest = groups.drop_front();
  if ((first.editors & taken) != 0)
    return bestSum(rest, taken);
  uint32_t with =
      llvm::divideCeil(first.deficit, first.reach) + bestSum(rest, taken | first.editors);
  bool hasRival =
      llvm::any_of(rest, [&](const Group &other) { return (other.editors & first.editors) != 0; });
  return hasRival ? std::max(with, bestSum(rest, taken)) : with;
}

uint32_t Balances::bound(ArrayRef<Entry> shift) const {
  SmallVector<Group, MaxGroups> open = groups;
  for (auto [literal, amount] : shift) {
    int32_t before = balances.lookup(literal);
    open[groupOf(literal)].deficit += std::max(0, -before - amount) - std::max(0, -before);
  }
  llvm::erase_if(open, [](const Group &group) { return group.deficit == 0; });
  return bestSum(open, 0);
}

} // namespace hddl
