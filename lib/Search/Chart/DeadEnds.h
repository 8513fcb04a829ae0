// Proves by relaxation that a search has walked into a region without solutions.
#pragma once

#include "Search/Chart/Chart.h"
#include "State/Relaxation.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

/// When a sample is lost for good, depth-first search would try every order of the other goals.
/// A closure in which one pending task has no decomposition rules out all those states at once.
class DeadEnds final : public Advisor {
public:
  explicit DeadEnds(Workspace &workspace) : workspace(workspace) {}

  /// Looks for the earliest dead end on the way to the search's latest item. If it finds one, the
  /// search should start again.
  bool learnFrom(const Chart &chart, uint64_t workLimit);

  bool isHopeless(const Chart &chart, const Item &item) override;

private:
  /// No state within the closure can decompose the task or, without a task, reach the goal.
  struct Lesson {
    Closure closure;
    GroundTaskId task;
    /// If not empty, only these tasks are known to stay within the closure.
    std::vector<GroundTaskId> closedUnder;
  };

  std::vector<GroundTaskId> pendingTasks(const Chart &chart, const Item &item, bool &isAll);
  std::optional<Lesson> examineFreely(SearchState at, ArrayRef<GroundTaskId> tasks,
                                      uint64_t workLimit);
  std::optional<Lesson> examineTasks(SearchState at, ArrayRef<GroundTaskId> tasks,
                                     uint64_t workLimit);
  bool applies(const Lesson &lesson, const Chart &chart, const Item &item);
  bool endsItsMethods(TaskId task);
  std::optional<Lesson> examine(const Chart &chart, const Item &item, uint64_t workLimit);

  Workspace &workspace;
  std::optional<Relaxation> relaxation; ///< Most searches end before they need it.
  std::shared_ptr<const Ranges> ranges; ///< Of the state at hand.
  std::vector<Lesson> lessons;
  llvm::BitVector isFollowed;    ///< By task; worked out on first use.
  llvm::DenseSet<StateId> alive; ///< States that were examined to the end in vain.
};

} // namespace hddl
