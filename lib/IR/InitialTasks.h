// The initial tasks of a problem, as events add and cancel them.
#pragma once

#include "IR/Model.h"

#include <set>

namespace hddl {

struct Event;

/// A task is known by its number: first those of the problem as written, then the new ones. A
/// cancelled task keeps its number, and the orderings through it. Files count from 1, this from 0.
class InitialTasks {
public:
  struct Entry {
    TaskCall call;
    SmallVector<uint32_t, 1> earlier = {}; ///< The tasks that directly precede it.
    uint32_t putBefore = None;             ///< The task that its event has put it before.
    uint32_t cancelledAt = None;

    bool isCancelled() const { return cancelledAt != None; }
  };

  explicit InitialTasks(const Method &network);

  size_t size() const { return entries.size(); }
  const Entry &operator[](uint32_t number) const { return entries[number]; }

  /// Carries out an event that adds or cancels a task, and gives a new task its number. If it
  /// throws, nothing has changed.
  void apply(Event &event);

  /// The tasks from number `first` on, not cancelled, that may be the ground `call`. In order.
  SmallVector<uint32_t> candidatesFor(const TaskCall &call, uint32_t first = 0) const;
  /// By number. Two tasks that could be taken for each other have the same key.
  std::vector<uint64_t> keys() const;
  /// The key that a task has if it stands in a plan as this ground task.
  uint64_t keyOf(TaskId task, ArrayRef<ObjectId> args) const;

  /// All numbers, in an order that the orderings allow.
  std::vector<uint32_t> inOrder() const;
  /// `network` with these tasks in place of its own, but for those that are missing.
  Method networkWithout(const Method &network, const std::vector<bool> &isMissing) const;
  /// The same, without the cancelled ones.
  Method latestNetwork(const Method &network) const;

private:
  uint64_t keyOf(const TaskCall &call) const;

  std::vector<Entry> entries;
  std::vector<uint32_t> last; ///< The tasks that precede no other.
  /// What the problem calls with a variable. Such calls cannot be told apart by their arguments.
  std::set<TaskId> calledWithVariables;
  std::set<std::pair<uint64_t, uint32_t>> standingByKey;
};

/// Makes an edited network an ordinary one, whose tasks may start at any time.
void forgetEdits(Method &network);

} // namespace hddl
