// Narrows the candidates of each subtask by its neighbours, and then backtracks without recursion.
#include "Tree/Matcher.h"

#include "Tree/Symmetry.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {

namespace {

/// Children and subtasks are both numbered from 0 here, the children as listed.
class Matcher {
public:
  Matcher(const Method &method, const TypeIndex &types, const Plan &plan, NodeIndex node,
          const Objects &binding, const MatchRules &rules)
      : method(method), types(types), plan(plan), rules(rules), headBinding(binding),
        children(plan.children(node)), count(children.size()), neighbours(method),
        ends(count, None) {
    assert(count == method.subtasks.size());
    if (node == 0 && plan.record)
      recorded = plan.record->numbers;
  }

  std::optional<Match> run() {
    if (std::optional<Match> match = tryExpectedOrder(); match || !recorded.empty())
      return match;
    ends.assign(count, None);
    Symmetry symmetry(method, neighbours);
    std::optional<Match> found;
    if (prepare())
      backtrack(&symmetry, SIZE_MAX, [&](const Match &match, const Objects &) {
        found = match;
        return false;
      });
    return found;
  }

  /// False if there is no match.
  bool prepare() {
    findCandidates();
    while (narrowForward() + narrowBackward() != 0) {
    }
    return matchAll();
  }

  /// Goes on while `visit` says so, and returns whether it got to the end.
  bool backtrack(const Symmetry *symmetry, size_t maxSteps,
                 function_ref<bool(const Match &, const Objects &)> visit) {
    Match match;
    std::vector<std::vector<Option>> untried = {optionsFor(0, headBinding, symmetry)};
    for (size_t step = 0; step < maxSteps; ++step) {
      uint32_t child = match.slots.size();
      if (untried.back().empty()) {
        if (child == 0)
          return true;
        untried.pop_back();
        ends[match.slots.back()] = None;
        match.slots.pop_back();
        match.ready.pop_back();
        continue;
      }
      Option option = std::move(untried.back().back());
      untried.back().pop_back();
      if (!rematch(child, option.slot))
        continue;
      take(option, match);
      if (child + 1 == count && !visit(finished(match), option.binding))
        return false;
      untried.push_back(child + 1 == count ? std::vector<Option>()
                                           : optionsFor(child + 1, option.binding, symmetry));
    }
    return false;
  }

private:
  /// One way to place a child.
  struct Option {
    uint32_t slot;
    uint32_t ready;
    uint32_t end;
    Objects binding;
  };

  bool unify(uint32_t child, uint32_t slot, Objects &binding) const {
    const TaskCall &subtask = method.subtasks[slot];
    GroundTaskId task = plan.nodes[children[child]].task;
    bool bindsMore =
        llvm::any_of(subtask.args, [&](Term arg) { return !arg.valueIn(binding.data()); });
    return plan.tasks.head(task) == subtask.task &&
           types.unify(method, subtask.args, plan.tasks.args(task), binding.data()) &&
           (!bindsMore || rules.accepts(binding));
  }

  uint32_t releaseOf(uint32_t slot) const {
    return std::max(rules.start, method.subtasks[slot].release);
  }

  std::optional<Option> optionFor(uint32_t child, uint32_t slot, Objects binding) const {
    if (ends[slot] != None)
      return std::nullopt;
    uint32_t ready = releaseOf(slot);
    for (uint32_t earlier : neighbours.earlier[slot])
      ready = std::max(ready, ends[earlier]);
    if (ready == None || !unify(child, slot, binding))
      return std::nullopt;
    uint32_t end = rules.finish(children[child], ready);
    return end <= rules.deadline ? std::optional(Option{slot, ready, end, std::move(binding)})
                                 : std::nullopt;
  }

  void take(const Option &option, Match &match) {
    ends[option.slot] = option.end;
    match.slots.push_back(option.slot);
    match.ready.push_back(option.ready);
  }

  Match finished(Match match) const {
    match.end = count == 0 ? rules.start : *llvm::max_element(ends);
    return match;
  }

  /// A record leaves no choice. Without one, most planners list the subtasks as the method does.
  std::optional<Match> tryExpectedOrder() {
    llvm::DenseMap<uint32_t, uint32_t> slotWith;
    for (uint32_t slot = 0; slot < recorded.size(); ++slot)
      slotWith[method.subtasks[slot].number] = slot;
    Match match;
    Objects binding = headBinding;
    for (uint32_t child = 0; child < count; ++child) {
      if (!recorded.empty() && !slotWith.contains(recorded[child]))
        return std::nullopt;
      uint32_t slot = recorded.empty() ? child : slotWith[recorded[child]];
      std::optional<Option> option = optionFor(child, slot, std::move(binding));
      if (!option)
        return std::nullopt;
      take(*option, match);
      binding = std::move(option->binding);
    }
    return finished(std::move(match));
  }

  void findCandidates() {
    llvm::DenseMap<GroundTaskId, std::vector<uint32_t>> childrenWith;
    for (auto [child, node] : llvm::enumerate(children))
      childrenWith[plan.nodes[node].task].push_back(child);
    for (auto [slot, subtask] : llvm::enumerate(method.subtasks)) {
      Objects args = valuesIn(subtask.args, headBinding.data());
      std::vector<uint32_t> &own = candidates.emplace_back();
      if (!llvm::is_contained(args, ObjectId())) {
        own = childrenWith.lookup(plan.tasks.find(subtask.task, args));
        continue;
      }
      for (uint32_t child = 0; child < count; ++child)
        if (Objects binding = headBinding; unify(child, slot, binding))
          own.push_back(child);
    }
    deadlines.assign(count, rules.deadline);
  }

  /// Drops the candidates that come too early in the list or in time, or end too late. Both
  /// directions return how much they have changed.
  size_t narrowForward() {
    size_t changes = 0;
    std::vector<uint32_t> earliestEnds(count, None);
    for (uint32_t slot = 0; slot < count; ++slot) {
      uint32_t ready = releaseOf(slot), firstChild = 0;
      for (uint32_t earlier : neighbours.earlier[slot]) {
        if (candidates[earlier].empty())
          return 0;
        ready = std::max(ready, earliestEnds[earlier]);
        firstChild = std::max(firstChild, candidates[earlier].front() + 1);
      }
      changes += std::erase_if(candidates[slot], [&](uint32_t child) {
        uint32_t end = child < firstChild ? None : rules.finish(children[child], ready);
        earliestEnds[slot] = std::min(earliestEnds[slot], end);
        return end > deadlines[slot];
      });
    }
    return changes;
  }

  /// Drops the candidates that come too late in the list, and tightens the deadlines.
  size_t narrowBackward() {
    size_t changes = 0;
    for (uint32_t slot = count; slot-- > 0;) {
      if (candidates[slot].empty())
        return 0;
      uint32_t latest = 0, lastChild = candidates[slot].back();
      for (uint32_t child : candidates[slot])
        latest = std::max(latest, rules.latestStart(children[child]));
      latest = std::min(latest, deadlines[slot]);
      for (uint32_t earlier : neighbours.earlier[slot]) {
        changes += latest < deadlines[earlier] ? 1 : 0;
        deadlines[earlier] = std::min(deadlines[earlier], latest);
        changes +=
            std::erase_if(candidates[earlier], [&](uint32_t child) { return child >= lastChild; });
      }
    }
    return changes;
  }

  /// Finds `slot` a child from `firstFree` on, along an augmenting path. Else changes nothing.
  bool augment(uint32_t slot, uint32_t firstFree) {
    llvm::SmallDenseMap<uint32_t, uint32_t, 16> reachedFrom;
    SmallVector<uint32_t> queue = {slot};
    for (size_t next = 0; next < queue.size(); ++next)
      for (uint32_t child : candidates[queue[next]]) {
        if (child < firstFree || !reachedFrom.try_emplace(child, queue[next]).second)
          continue;
        if (slotOf[child] != None) {
          queue.push_back(slotOf[child]);
          continue;
        }
        for (uint32_t taker = None; taker != slot; child = std::exchange(childOf[taker], child))
          taker = slotOf[child] = reachedFrom[child];
        return true;
      }
    return false;
  }

  bool matchAll() {
    slotOf.assign(count, None);
    childOf.assign(count, None);
    slotsFor.resize(count);
    for (uint32_t slot = 0; slot < count; ++slot) {
      if (!augment(slot, 0))
        return false;
      for (uint32_t child : candidates[slot])
        slotsFor[child].push_back(slot);
    }
    return true;
  }

  /// Puts the pair into the perfect matching, if the later children can make room for it.
  bool rematch(uint32_t child, uint32_t slot) {
    uint32_t displaced = childOf[slot], vacated = slotOf[child];
    if (displaced == child)
      return true;
    slotOf[displaced] = None;
    if (!augment(vacated, child + 1)) {
      slotOf[displaced] = slot;
      return false;
    }
    slotOf[child] = slot;
    childOf[slot] = child;
    return true;
  }

  /// Of two interchangeable subtasks, it is best to take the one that was ready later, since that
  /// leaves more room to the other. The option to try first is the last.
  std::vector<Option> optionsFor(uint32_t child, const Objects &binding, const Symmetry *symmetry) {
    std::vector<Option> all, options;
    for (uint32_t slot : slotsFor[child])
      if (std::optional<Option> option = optionFor(child, slot, binding))
        all.push_back(std::move(*option));
    llvm::stable_sort(all, [](const Option &a, const Option &b) { return a.ready > b.ready; });
    for (Option &option : all)
      if (!symmetry || llvm::none_of(options, [&](const Option &better) {
            return (better.end <= option.end || neighbours.later[better.slot].empty()) &&
                   symmetry->areAlike(better.slot, option.slot, binding, ends);
          }))
        options.push_back(std::move(option));
    llvm::stable_sort(options, [&](const Option &a, const Option &b) {
      return std::pair(a.slot == slotOf[child], a.ready) <
             std::pair(b.slot == slotOf[child], b.ready);
    });
    return options;
  }

  const Method &method;
  const TypeIndex &types;
  const Plan &plan;
  const MatchRules &rules;
  const Objects &headBinding;
  const SmallVector<NodeIndex, 8> children;
  const uint32_t count;
  const Neighbours neighbours;
  ArrayRef<uint32_t> recorded; ///< By child: the number of its initial task.

  /// By subtask: when its child is over, or `None` while it has none.
  std::vector<uint32_t> ends;
  std::vector<uint32_t> deadlines;
  std::vector<std::vector<uint32_t>> candidates; ///< By subtask, sorted.
  std::vector<std::vector<uint32_t>> slotsFor;   ///< The same pairs, by child.
  /// A perfect matching among the candidates that agrees with the choices so far.
  std::vector<uint32_t> slotOf, childOf;
};

} // namespace

std::optional<Match> findMatch(const Model &model, const TypeIndex &types, const Plan &plan,
                               NodeIndex node, const Objects &binding, const MatchRules &rules) {
  assert(rules.deadline != None && rules.start <= rules.deadline);
  return Matcher(model.method(plan.nodes[node].method), types, plan, node, binding, rules).run();
}

bool forEachMatch(const Model &model, const TypeIndex &types, const Plan &plan, NodeIndex node,
                  const Objects &binding, const MatchRules &rules, size_t maxSteps,
                  function_ref<void(const Match &, const Objects &)> visit) {
  Matcher matcher(model.method(plan.nodes[node].method), types, plan, node, binding, rules);
  return !matcher.prepare() ||
         matcher.backtrack(nullptr, maxSteps, [&](const Match &match, const Objects &extended) {
           visit(match, extended);
           return true;
         });
}

} // namespace hddl
