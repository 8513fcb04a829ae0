// The engine for totally ordered tasks: a chart parser whose input is the state space.
//
// An item is a method with a dot between its subtasks, a binding, and the state that the subtasks
// before the dot lead to. Taking an item off the agenda does one of three things:
//
//   - The next subtask is an action. It runs, and the dot moves on.
//   - The next subtask is compound. That task in that state is a call. A new call is expanded into
//     an item for each of its methods. Either way the item becomes a consumer of the call.
//   - No subtask is left. The item's state is an answer to its call, and every consumer of that
//     call, now or later, goes on from there.
//
// This is tabling: a call is solved once, however often it is made. There are finitely many calls
// and items, so the search ends on any recursion and in any order, and an empty agenda is a proof.
//
// A ground last subtask is a tail call: its methods answer the caller's own call. So a loop by
// right recursion is not unwound for each answer.
//
// docs/architecture.md traces all this on an example.
#pragma once

#include "Search/Chart/Agenda.h"
#include "Search/Chart/Options.h"
#include "Search/Chart/Workspace.h"
#include "Search/Engine.h"
#include "Support/Arena.h"
#include "Support/Random.h"

namespace hddl {

class Chart {
public:
  struct Solution {
    ItemId item;
    StateId state;
    double cost = 0;
    GroundTaskId openTask; ///< See `SearchSpace::mayLeaveOpen`.
  };

  Chart(Workspace &workspace, SearchSpace space);

  /// Each forgets the search before it.
  void startAtRoot(SearchState at, Tactics tactics, NodeIndex guideCursor = 0);
  void start(ArrayRef<GroundTaskId> tasks, SearchState at, Tactics tactics,
             NodeIndex guideCursor = 0);

  /// Goes on until the next solution, or until the world's work count passes `workLimit`. Items
  /// that cost `costBound` or more are dropped for good.
  SearchProgress run(uint64_t workLimit, double costBound = NoCostBound);
  const Solution &solution() const { return found; }
  /// The tree of the solution in preorder, the root first. An open task is left out.
  std::vector<PlanNode> extractTree();
  /// For a search from the root that leaves nothing open. The plan has no labels.
  Plan extractPlan();

  // What advisors and estimators may see.
  const Item &operator[](ItemId id) const { return items[id]; }
  const ObjectId *bindingOf(const Item &item) const { return bindings.data() + item.binding.index; }
  /// The item that first made the call that `item` works for; null at the root.
  const Item *firstCaller(const Item &item) const {
    ItemId caller = calls[item.call].firstCaller;
    return caller ? &items[caller] : nullptr;
  }
  /// How many items wait to be taken up.
  size_t backlog() const { return agenda.size() + tooDeep.size() + deferred.size(); }
  /// The last item that was taken up and had passed its guard; null before the first.
  const Item *latestItem() const { return latest ? &items[latest] : nullptr; }
  /// The index of the first starting task that no item has got past.
  uint32_t firstUnfinishedTask() const { return furthestRootDot; }

private:
  using ConsumerId = Id<struct ConsumerTag>;

  /// A task in a state. Its consumers and its answers are linked lists, the newest first.
  struct Call {
    GroundTaskId task;
    bool isGround = true;    ///< Otherwise its answers bind the missing arguments.
    bool knowsFuture = true; ///< See `SearchSpace::forfeit`.
    ItemId firstCaller;
    ConsumerId newestConsumer;
    AnswerId newestAnswer;
    uint32_t depth = 0; ///< How many recursive calls it is nested in, going by first callers.
    double costAtStart = 0;
  };
  struct Consumer {
    ItemId item;
    ConsumerId older;
  };
  struct Answer {
    ItemId item;       ///< Complete.
    GroundTaskId task; ///< With all its arguments.
    AnswerId older;
  };

  /// The things that happen only once. They share the table `seen`.
  enum class Once : uint8_t { TailCall, Answer, Arrival, NovelCall, NovelFact, Deferral };
  using KeyHead = Id<struct KeyHeadTag>;

  void reset(Tactics chosen);
  void pushFirst(Rule *rule, SearchState at, NodeIndex guideCursor, const Objects &binding);
  Truth enter(SearchState at);
  Objects copyBinding(const Item &item) const;
  void push(Item item, ArrayRef<ObjectId> binding, bool isDeferred = false);
  void forgetLast();
  bool schedule(ItemId id, double penalty = 0);
  bool reviveItems();
  bool isFirst(Once what, std::initializer_list<uint32_t> words, ArrayRef<ObjectId> binding = {});

  // The steps of the parser. Those that return a flag tell whether they have found a solution.
  SearchProgress takeItems(uint64_t workLimit);
  bool isMoot(const Item &item) const;
  bool isDuplicate(const Item &item);
  bool passGuard(ItemId id);
  SmallVector<uint32_t, 8> orderSolutions(uint32_t count, size_t width);
  bool passForfeit(ItemId id);
  bool passAdvisors(ItemId id);
  bool advance(ItemId id);
  void runAction(ItemId id);
  bool call(ItemId id);
  bool tailCall(ItemId id, GroundTaskId task);
  bool lacksNovelty(ItemId id, GroundTaskId task);
  void expand(GroundTaskId task, Item base);
  void pushIteration(const Item &base, ArrayRef<ObjectId> binding);
  void pushSuggestion(NodeIndex node, Item base);
  bool complete(ItemId id);
  void resume(ItemId consumer, AnswerId answer);
  void pushSuccessor(ItemId id, Item next, Objects &binding, GroundTaskId done,
                     bool isDeferred = false);

  Workspace &workspace;
  const Model &model;
  World &world;
  const SearchSpace space;
  Rules &rules;

  // Set when a search starts.
  Tactics tactics;
  bool isAdmissible = false;
  Method startingTasks;
  Rule startingRule;
  Rule *rootRule = nullptr;

  Agenda agenda;
  std::vector<ItemId> tooDeep;  ///< Waiting for the depth bound to grow.
  std::vector<ItemId> deferred; ///< Waiting for all else to be done.
  IdVector<EpisodeId, SearchState> episodeStarts;
  uint32_t depthBound = None;
  double costBound = NoCostBound;
  Random random{0};

  Arena<ItemId, Item> items;
  std::vector<ObjectId> bindings;
  IdVector<CallId, Call> calls;
  IdVector<ConsumerId, Consumer> consumers;
  IdVector<AnswerId, Answer> answers;
  TupleTable<CallId, KeyHead, ObjectId> callKeys;
  TupleTable<Id<struct SeenTag>, KeyHead, ObjectId> seen;
  std::vector<ObjectId> guardSolutions; ///< Scratch space.

  Solution found;
  ItemId latest;
  uint32_t furthestRootDot = 0;
  bool hasSkipped = false; ///< An item, because of an overflow.
};

} // namespace hddl
