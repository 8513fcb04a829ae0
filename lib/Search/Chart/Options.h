// What a chart search looks for, and in which order. Neither changes while it runs.
#pragma once

#include "Search/Chart/Guide.h"
#include "Search/Chart/Item.h"

namespace hddl {

class Chart;
class Shortcuts;

/// Actions that every solution has to begin with, and the state before and after each.
struct Prefix {
  ArrayRef<PlanAction> actions;
  ArrayRef<StateId> states;
  bool isWholePlan = false; ///< No action may follow.

  /// Where a search is after `position` actions, which may be all of them.
  SearchState stateAt(uint32_t position) const {
    return position < actions.size() ? SearchState::inPrefix(position) : SearchState(states.back());
  }
};

/// Decides which solutions there are, and what they cost.
struct SearchSpace {
  const Prefix *prefix = nullptr;
  bool needsGoal = true;
  /// Evaluates all conditions against these bounds, and lets actions change nothing.
  std::optional<Truth> relaxation;
  /// Replaces the cost of each action, which is otherwise 1. It is called once the action has run,
  /// and may set tokens in the new state.
  std::function<double(TaskId, ArrayRef<ObjectId>, const Writes &)> actionCost;
  /// Lets a search pay early for what an item has forfeited, such as an old action that none of its
  /// remaining tasks can lead to. It may note that in tokens of the current state, which is the
  /// item's, and returns the cost, which is then not 0.
  ///
  /// It is asked before each subtask of an item whose future is known: one that answers the root
  /// call, or a call that such an item has made. Those calls are then not shared between subtasks.
  std::function<double(const Item &)> forfeit;
  /// Forbids an action in the current state.
  std::function<bool(TaskId, ArrayRef<ObjectId>)> veto;
  /// Where it says yes to the last task of a solution, that task is left undecomposed.
  std::function<bool(GroundTaskId)> mayLeaveOpen;
};

/// Knowledge from outside the chart about which items are hopeless, and which are unpromising.
class Advisor {
public:
  virtual ~Advisor() = default;
  /// Asked before each subtask, with the item's state current. Must never reject an item that has
  /// a solution through any of its callers.
  virtual bool isHopeless(const Chart &, const Item &) { return false; }
  /// Asked when an item's action has just run. Yes defers it until nothing else is left.
  virtual bool isUnwise(const Chart &, const Item &, const Writes &) { return false; }
  /// Likewise, when a method has passed its first guard.
  virtual bool isUnwiseMethod(const Chart &, const Item &) { return false; }
  /// What to add to the cost of an item whose method has passed its first guard.
  virtual double surcharge(const Chart &, const Item &) { return 0; }
};

/// The priority of items in best-first search; lower comes first.
class Estimator {
public:
  virtual ~Estimator() = default;
  virtual double estimate(const Chart &chart, const Item &item) = 0;
  /// Whether it never exceeds the cost of a solution through the item. Then nothing is deferred,
  /// and the first solution is the cheapest.
  virtual bool isAdmissible() const { return false; }
};

/// Decides which solution comes first. No tactic loses a solution.
struct Tactics {
  enum class Order {
    DepthFirst,
    /// Depth first, but cheapest first inside tasks that wander.
    ShortDetours,
    /// Depth first from one starting task to the next, and within each in the order of `estimator`.
    ShortTasks,
    /// Solutions come in order of cost.
    Cheapest,
    /// In the order of `estimator`.
    BestFirst,
  };

  Order order = Order::ShortDetours;
  Estimator *estimator = nullptr;
  SmallVector<Advisor *, 2> advisors;
  const Guide *guide = nullptr;
  /// Bindings that use these objects are tried first.
  SmallVector<ObjectId> favourites;
  /// Shuffles methods and bindings; otherwise they are tried as declared.
  std::optional<uint64_t> seed;
  /// Tries the methods with the most subtasks first.
  bool prefersLongMethods = false;
  /// On a detour, defers a loop's iteration that shows no novel fact and no novel call. Width-based
  /// search has taught that most such iterations lead nowhere.
  bool seeksNovelty = false;
  /// Tries these first: any other iteration of a loop then costs as much as many actions.
  const Shortcuts *shortcuts = nullptr;
  /// Within an episode, puts off the work for a call once it has an answer.
  bool commits = false;
  /// How much of the cost of a finished subtask its caller takes on.
  double carriedShare = 1;
  /// Defers calls nested deeper than this in recursion. The bound grows when all else is done.
  uint32_t depthBound = None;
};

} // namespace hddl
