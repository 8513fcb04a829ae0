// The search engine: solve these tasks from this state.
#pragma once

#include "Search/Agenda.h"
#include "Search/Guide.h"
#include "Search/Workspace.h"
#include "Support/Random.h"

namespace hddl {

/// Actions that every solution has to begin with, and the state before and after each.
struct Prefix {
  ArrayRef<PlanAction> actions;
  ArrayRef<StateId> states;
  bool isWholePlan = false; ///< No action may follow.
};

class Search;

/// Knowledge from outside the engine about which items are hopeless, and which are promising.
class Advisor {
public:
  virtual ~Advisor() = default;
  /// Asked before each subtask, with the item's state current. Must never reject an item that has
  /// a solution through any of its callers.
  virtual bool isHopeless(const Search &search, uint32_t item) = 0;
};

struct SearchOptions {
  enum class Order {
    DepthFirst,
    /// Depth first, but cheapest first inside tasks that wander.
    ShortDetours,
    /// Solutions come in order of cost.
    Cheapest,
  };

  Order order = Order::ShortDetours;
  bool needsGoal = true;
  /// Shuffles methods and bindings; otherwise they are tried as declared.
  std::optional<uint64_t> seed;
  /// Bindings that use these objects are tried first.
  SmallVector<ObjectId> favourites;
  const Prefix *prefix = nullptr;
  const Guide *guide = nullptr;
  SmallVector<Advisor *, 2> advisors;
  /// Evaluates all conditions against these bounds, and lets actions change nothing.
  std::optional<Truth> relaxation;
  /// Replaces the cost of each action, which is otherwise 1.
  std::function<double(TaskId, ArrayRef<ObjectId>, const Writes &)> actionCost;
  /// Forbids an action in the current state.
  std::function<bool(TaskId, ArrayRef<ObjectId>)> veto;
  /// Where it says yes to the last task of a solution, that task is left undecomposed.
  std::function<bool(GroundTaskId)> mayLeaveOpen;
};

/// A chart parser whose input is the state space. An item is a method up to one of its subtasks.
/// Each call, a task in a state, is expanded once; its outcomes go to every item that waits for
/// it, now or later. There are finitely many items, so the search ends on any recursion, in any
/// order, and an empty agenda is a proof.
///
/// A ground last subtask is no call of its own: it goes on in its caller's frame. So a loop by
/// right recursion is not unwound for each outcome.
class Search {
public:
  enum class Progress { Found, Exhausted, Paused };

  struct Item {
    Rule *rule = nullptr;
    uint32_t dot = 0;     ///< The index of the next subtask.
    uint32_t binding = 0; ///< An offset into `bindings`.
    /// A position inside the prefix, or beyond it the prefix's length plus a state.
    uint32_t place = 0;
    uint32_t frame = 0;       ///< The call that this item works for; 0 is the root.
    uint32_t previous = None; ///< The item one subtask back, or the caller of a last subtask.
    uint32_t child = None;    ///< The outcome that led here; at the start, the task if it is last.
    uint32_t tried = 0;       ///< Solutions of the guard already taken; `None` once it has passed.
    uint32_t cursor = 0;      ///< Where in the guide this item is.
    Agenda::EpisodeId episode;
    double cost = 0;
  };

  struct Solution {
    uint32_t item = None;
    StateId state;
    double cost = 0;
    GroundTaskId openTask; ///< See `mayLeaveOpen`.
  };

  Search(Workspace &workspace, SearchOptions options);

  /// Each forgets the search before it. In a prefix, `state` is ignored for an earlier `position`.
  void startAtRoot(StateId state, uint32_t cursor = 0);
  void start(ArrayRef<GroundTaskId> tasks, StateId state, uint32_t position = None,
             uint32_t cursor = 0);

  /// Goes on until the next solution, or until the world's work count passes `workLimit`.
  Progress run(uint64_t workLimit);
  const Solution &solution() const { return found; }
  /// The tree of the solution in preorder, the root first. An open task is left out.
  std::vector<PlanNode> extractTree();

  SearchOptions options;
  /// Items that cost this much or more are dropped.
  double costBound = std::numeric_limits<double>::infinity();

  // What advisors may see.
  const Item &item(uint32_t id) const { return items[id]; }
  const ObjectId *bindingOf(const Item &each) const { return bindings.data() + each.binding; }
  /// None inside the prefix.
  StateId stateOf(const Item &each) const {
    return each.place < prefixLength ? StateId() : StateId(each.place - prefixLength);
  }
  /// The item that first made the call that `each` works for; `None` at the root.
  uint32_t firstCaller(const Item &each) const { return frames[each.frame].firstCaller; }
  /// The last item that was taken up and had passed its guard.
  uint32_t latestItem() const { return latest; }
  /// The index of the first starting task that no item has got past.
  uint32_t firstUnfinishedTask() const { return furthest; }

private:
  struct Frame {
    GroundTaskId call;
    bool isGround = true;
    uint32_t firstCaller = None;
    uint32_t callers = None;  ///< The newest, in `waiting`.
    uint32_t outcomes = None; ///< The newest.
    double cost = 0;          ///< Of the first caller.
  };
  struct Waiting {
    uint32_t item;
    uint32_t next;
  };
  struct Outcome {
    uint32_t item;
    GroundTaskId task;
    uint32_t next;
  };
  using KeyTable = TupleTable<Id<struct KeyTag>, Id<struct KeyHeadTag>, ObjectId>;
  enum class KeyKind : uint8_t { LastCall, Outcome, Arrival };

  void reset();
  void startWith(Rule *rule, uint32_t place, uint32_t cursor, const Objects &binding);
  Truth enter(uint32_t place);
  Objects copyBinding(const Item &each) const;
  void push(Item each, ArrayRef<ObjectId> binding);
  bool isFirst(KeyKind kind, std::initializer_list<uint32_t> words,
               ArrayRef<ObjectId> binding = {});

  bool isRepeated(const Item &arrived);
  bool passGuard(uint32_t id);
  bool advance(uint32_t id);
  void runAction(uint32_t id);
  bool call(uint32_t id);
  void expand(GroundTaskId task, Item base);
  void pushSuggestion(uint32_t node, Item base);
  bool complete(uint32_t id);
  void resume(uint32_t caller, uint32_t outcome);
  void pushSuccessor(uint32_t id, Item next, Objects &binding, GroundTaskId done);

  Workspace &workspace;
  const Model &model;
  World &world;
  Rules &rules;
  uint32_t prefixLength;
  Random random;

  Method startingTasks;
  Rule startingRule;
  Rule *rootRule = nullptr;

  Agenda agenda;
  std::vector<Item> items;
  std::vector<ObjectId> bindings;
  std::vector<Frame> frames;
  KeyTable calls; ///< The key of frame `i + 1` is number `i`.
  KeyTable seen;
  std::vector<Waiting> waiting;
  std::vector<Outcome> outcomes;
  std::vector<ObjectId> solutions; ///< Of the guard at hand.
  Solution found;
  uint32_t latest = None;
  uint32_t furthest = 0;
};

} // namespace hddl
