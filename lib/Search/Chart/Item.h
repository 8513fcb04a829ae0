// The entries of the chart. Chart.h tells how they work together.
#pragma once

#include "Search/Chart/Rules.h"

namespace hddl {

using ItemId = Id<struct ItemTag>;
using CallId = Id<struct CallTag>;
using AnswerId = Id<struct AnswerTag>;
using BindingId = Id<struct BindingTag>;
using EpisodeId = Id<struct EpisodeTag>;

/// The call that stands for the starting tasks.
constexpr CallId RootCall{0};

/// Where in the state space an item is: at a position within the executed prefix, or in a state
/// beyond it. The same state may occur at several positions, which is why they are kept apart.
class SearchState {
public:
  SearchState() = default;
  explicit SearchState(StateId state) : bits(state.index) { assert(!isInPrefix()); }
  static SearchState inPrefix(uint32_t position) {
    SearchState result;
    result.bits = position | PrefixBit;
    return result;
  }

  bool isInPrefix() const { return (bits & PrefixBit) != 0; }
  uint32_t position() const {
    assert(isInPrefix());
    return bits & ~PrefixBit;
  }
  /// None within the prefix.
  StateId state() const { return isInPrefix() ? StateId() : StateId(bits); }
  /// For hash keys.
  uint32_t word() const { return bits; }

  bool operator==(const SearchState &) const = default;

private:
  static constexpr uint32_t PrefixBit = uint32_t(1) << 31;
  uint32_t bits = 0;
};

/// A method that is done up to its dot: the subtasks before the dot lead to `at`.
struct Item {
  Rule *rule = nullptr;
  /// The index of the next subtask.
  uint32_t dot = 0;
  /// The values of the method's parameters so far.
  BindingId binding;
  SearchState at;
  /// The call that completing this item answers.
  CallId call = RootCall;
  /// The item that this one continues: the same method one subtask back or, at the start of a
  /// method, the item that made the tail call. None at the start of a call's own methods.
  ItemId parent;
  /// What did the subtask before the dot, if that is compound.
  AnswerId answer;
  /// How many solutions of the guard have become items of their own.
  uint32_t solutionsTaken : 30 = 0;
  /// The guard before the next subtask holds, and `binding` has one of its solutions.
  bool hasPassedGuard : 1 = false;
  /// It has been put back on the agenda with a worse priority, which happens only once.
  bool wasPostponed : 1 = false;
  /// The node of the guide that is expected next.
  NodeIndex guideCursor = 0;
  /// The dot of the root's item that it works for, going by first callers.
  uint32_t rootDot = 0;
  /// The part of the agenda that orders it by priority; none if it is taken depth first.
  EpisodeId episode;
  /// From the start of the search, going by first callers.
  double cost = 0;

  const Method &method() const { return *rule->method; }
  Rule::Step &step() const { return rule->steps[dot]; }
  const TaskCall &nextSubtask() const { return method().subtasks[dot]; }
  size_t subtasksLeft() const { return rule->steps.size() - 1 - dot; }
};

} // namespace hddl
