// The search engine: solve these tasks from this state.
#pragma once

#include "Search/Chart/Agenda.h"
#include "Search/Chart/Guide.h"
#include "Search/Chart/Workspace.h"
#include "Support/Arena.h"
#include "Support/Random.h"

namespace hddl {

/// Actions that every solution has to begin with, and the state before and after each.
struct Prefix {
  ArrayRef<PlanAction> actions;
  ArrayRef<StateId> states;
  bool isWholePlan = false; ///< No action may follow.
};

/// A method up to one of its subtasks.
struct SearchItem {
  Rule *rule = nullptr;
  uint32_t dot = 0;     ///< The index of the next subtask.
  uint32_t binding = 0; ///< An offset into the search's bindings.
  /// A position inside the prefix, or beyond it the prefix's length plus a state.
  uint32_t place = 0;
  uint32_t frame = 0;       ///< The call that this item works for; 0 is the root.
  uint32_t previous = None; ///< The item one subtask back, or the caller of a last subtask.
  uint32_t child = None;    ///< The outcome that led here; at the start, the task if it is last.
  uint32_t tried = 0;       ///< Solutions of the guard already taken; `None` once it has passed.
  uint32_t cursor = 0;      ///< Where in the guide this item is.
  uint32_t stage = 0;       ///< Which initial task it is part of, going by first callers.
  Agenda::EpisodeId episode;
  double cost = 0;
};

class Search;

/// Knowledge from outside the engine about which items are hopeless, and which are promising.
class Advisor {
public:
  virtual ~Advisor() = default;
  /// Asked before each subtask, with the item's state current. Must never reject an item that has
  /// a solution through any of its callers.
  virtual bool isHopeless(const Search &, uint32_t /*item*/) { return false; }
  /// Asked when an item's action has just run. Yes puts it off until nothing else is left.
  virtual bool isUnwise(const Search &, const SearchItem &, const Writes &) { return false; }
  /// Likewise, when a method has passed its first guard.
  virtual bool isUnwiseMethod(const Search &, const SearchItem &) { return false; }
};

struct SearchOptions {
  enum class Order {
    DepthFirst,
    /// Depth first, but cheapest first inside tasks that wander.
    ShortDetours,
    /// Solutions come in order of cost.
    Cheapest,
    /// In order of `estimate`.
    BestFirst,
  };

  Order order = Order::ShortDetours;
  std::function<double(const Search &, const SearchItem &)> estimate;
  /// On a detour, puts off a loop's turn that shows no new fact and no new call. Width-based search
  /// has taught that most such turns lead nowhere.
  bool seeksNovelty = false;
  /// The estimate is a lower bound on the cost of a solution. Nothing is put off then.
  bool estimatesCost = false;
  /// Tries the methods with the most subtasks first.
  bool prefersLongMethods = false;
  /// Puts off calls nested deeper than this in recursion. The bound grows when all else is done.
  uint32_t depthBound = None;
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
  /// Replaces the cost of each action, which is otherwise 1. It is called once the action has run,
  /// and may set tokens in the new state.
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

  using Item = SearchItem;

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
  /// For a search from the root that leaves nothing open. The plan has no labels.
  Plan extractPlan();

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
  /// How many items wait to be taken up.
  size_t backlog() const { return agenda.size() + tooDeep.size() + unwise.size(); }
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
    uint32_t depth = 0;       ///< How many recursive calls it is nested in, going by first callers.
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
  enum class KeyKind : uint8_t { LastCall, Outcome, Arrival, Waypoint, Landmark, Excuse };

  void reset();
  void startWith(Rule *rule, uint32_t place, uint32_t cursor, const Objects &binding);
  Truth enter(uint32_t place);
  Objects copyBinding(const Item &each) const;
  void push(Item each, ArrayRef<ObjectId> binding, bool isPutOff = false);
  void schedule(uint32_t id);
  bool reviveItems();
  bool isFirst(KeyKind kind, std::initializer_list<uint32_t> words,
               ArrayRef<ObjectId> binding = {});

  bool isRepeated(const Item &arrived);
  bool passGuard(uint32_t id);
  bool advance(uint32_t id);
  void runAction(uint32_t id);
  bool goesInCircles(uint32_t id, GroundTaskId task);
  bool call(uint32_t id);
  void expand(GroundTaskId task, Item base);
  void pushSuggestion(uint32_t node, Item base);
  bool complete(uint32_t id);
  void resume(uint32_t caller, uint32_t outcome);
  void pushSuccessor(uint32_t id, Item next, Objects &binding, GroundTaskId done,
                     bool isPutOff = false);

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
  std::vector<uint32_t> tooDeep; ///< Put off by the depth bound.
  std::vector<uint32_t> unwise;  ///< Put off by an advisor, or for going in circles.
  IdVector<Agenda::EpisodeId, uint32_t> episodeStarts; ///< The place where each began.
  uint32_t depthBound = None;
  Arena<Item> items;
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
