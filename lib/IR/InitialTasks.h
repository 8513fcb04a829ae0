// The initial tasks of a problem, as events add and cancel them.
#pragma once

#include "IR/Model.h"

namespace hddl {

struct Event;

/// A task is known by its place: first those of the problem as written, then the new ones. A
/// cancelled task keeps its place, and the orderings through it. A user counts places from 1.
class InitialTasks {
public:
  struct Entry {
    TaskCall call;
    SmallVector<uint32_t, 1> earlier = {}; ///< The places that directly precede it.
    uint32_t cancelledAt = None;

    bool isCancelled() const { return cancelledAt != None; }
  };

  explicit InitialTasks(const Method &network);

  size_t size() const { return entries.size(); }
  const Entry &operator[](uint32_t place) const { return entries[place]; }
  /// How many the problem itself has.
  size_t writtenCount() const { return written; }

  /// Carries out a `:new-task` or a `:cancel`, and tells the event its task and that task's place.
  /// If it throws, nothing has changed.
  void apply(Event &event);

  /// All places, in an order that the orderings allow.
  std::vector<uint32_t> inOrder() const;
  /// `network` with these tasks in place of its own, but for those that are missing.
  Method networkWithout(const Method &network, const std::vector<bool> &isMissing) const;
  /// The same, without the cancelled ones.
  Method latestNetwork(const Method &network) const;

private:
  std::vector<Entry> entries;
  size_t written;
  std::vector<uint32_t> last; ///< The places that precede no other.
};

/// Makes an edited network an ordinary one, whose tasks may start at any time.
void forgetEdits(Method &network);

} // namespace hddl
