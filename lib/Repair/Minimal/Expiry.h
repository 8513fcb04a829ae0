// Which old actions a search has left behind for good.
#pragma once

#include "Repair/Minimal/Producers.h"
#include "Search/Chart/Chart.h"

namespace hddl {

/// The balances see that an old action can no longer run, but not that no task is left that could
/// lead to it. That is known for an item of the initial network, and for one that such an item has
/// called: all that remains is the rest of these one or two methods.
class Expiry {
public:
  /// `counts` tells which of the workspace's tasks are old actions. The methods from `firstHelper`
  /// on continue the initial network. The chart must have `SearchSpace::forfeit` set.
  Expiry(Workspace &workspace, const Rules &rules, const IdVector<GroundTaskId, uint32_t> &counts,
         MethodId firstHelper)
      : workspace(workspace), producers(workspace.world, rules), counts(counts),
        firstHelper(firstHelper) {}

  /// An old action, and how many subtasks of a method are done when nothing leads to it any more.
  struct Deadline {
    uint32_t dot;
    GroundTaskId action;

    auto operator<=>(const Deadline &) const = default;
  };

  /// Old actions that no solution through `item` has from there on. The list need not be complete.
  /// For an item of the network it has only those that expire at its dot.
  ArrayRef<Deadline> at(const Chart &chart, const Item &item);

private:
  using KeyId = Id<struct DeadlinesTag>;

  ArrayRef<Deadline> inNetwork(const Rule &rule);
  ArrayRef<Deadline> inCallee(const Item &caller, const Rule &rule, const ObjectId *binding);
  ArrayRef<Deadline> lookUp(const Rule &rule, ArrayRef<ObjectId> key, ArrayRef<ObjectId> parameters,
                            function_ref<std::vector<Deadline>()> listActions);

  Workspace &workspace;
  Producers producers;
  const IdVector<GroundTaskId, uint32_t> &counts;
  MethodId firstHelper;
  TupleTable<KeyId, MethodId, ObjectId> keys;
  IdVector<KeyId, std::vector<Deadline>> known; ///< Each is sorted.
  uint64_t spent = 0;                           ///< On finding them.
};

} // namespace hddl
