// The public interface: plan, report what happens, and repair.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#define HDDL_API __attribute__((visibility("default")))

namespace hddl {
inline namespace v1 {

/// One message about an input.
struct Diagnostic {
  enum class Severity { Error, Warning, Note };

  Severity severity = Severity::Error;
  std::string message;
  /// A path, or a name such as "<report>" for a text. Empty if the message has no place.
  std::string file;
  int line = 0, column = 0; ///< From 1.
};

/// Bad input, misuse, or a number that cannot be held. `what` has the diagnostics, as the tools
/// print them. The object whose call throws this is left as it was. So it is after
/// `std::bad_alloc`, which any call but a search may throw.
class HDDL_API InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
  InputError(const std::string &text, std::vector<Diagnostic> diagnostics);

  /// What `what` says, as data.
  std::vector<Diagnostic> diagnostics() const;

private:
  std::shared_ptr<const std::vector<Diagnostic>> all;
};

struct Action {
  std::uint32_t id = 0; ///< As in the plan's text. A repair keeps the ids of what it keeps.
  std::string name;
  std::vector<std::string> arguments;
};

struct Fact {
  std::string predicate;
  std::vector<std::string> arguments;
};

/// The value of a function.
struct Value {
  std::string function;
  std::vector<std::string> arguments;
  double number = 0; ///< The nearest that a double can hold.
  std::string text;  ///< Exact, as HDDL: "2.5", or "(/ 1 3)".
};

/// An action or a decomposed task of a plan's tree.
struct Node : Action {
  std::string method;                  ///< Empty for an action.
  std::optional<std::uint32_t> parent; ///< Its id; none for an initial task.
  bool isPast = false;                 ///< It has begun, or something after it has.
  /// Which subtask of its parent's method it is, as written and from 0. Added tasks are counted on
  /// from those of the problem, and a cancelled one keeps its place.
  std::uint32_t place = 0;
  /// For each parameter of the method. One that only a false precondition mentions is empty.
  std::vector<std::string> methodArguments = {};
};

/// Why the plan cannot go on as it is.
struct Breakage {
  /// Of the action or task; none for the goal and for a task that the plan lacks.
  std::optional<std::uint32_t> id;
  std::string step;   ///< "action 5 (board plane1) cannot run".
  std::string reason; ///< "(scheduled plane1) is false".
  std::string cause;  ///< The event or action that made it so; may be empty.
};

/// What a simulator is asked: whether these actions will work, from this state on.
struct Simulation {
  std::vector<Fact> state;
  std::vector<Value> values;
  std::vector<Action> actions;
};

/// A simulator's answer that an action will fail.
struct Refusal {
  std::size_t index = 0;   ///< Into `Simulation::actions`.
  bool inAnyState = false; ///< Otherwise in the state that it is reached in.
};

struct Options {
  enum class Strategy { Auto, Rewrite, ShopFixer, IPyHopper, Replan };

  Strategy strategy = Strategy::Auto; ///< For repairs.
  /// The cheapest plan, or the closest repair. When stopped, the best so far is taken.
  bool optimize = false;
  /// The ids of unexecuted actions that a repair must keep.
  std::vector<std::uint32_t> keep;
  double timeLimitSeconds = 0; ///< 0 for none.
  unsigned threads = 1;
  std::uint64_t seed = 0;
  /// Asked every few milliseconds, from each searching thread. It must not throw.
  std::function<bool()> isCancelled;

  /// Strategies that are tried in turn if `strategy` finds no repair.
  std::vector<Strategy> fallbacks = {};
  /// By how much the whole process may grow during a search; 0 for no limit.
  std::size_t memoryLimitMegabytes = 0;
  /// Have a repair tell what broke and what it does, or why there is none.
  bool explain = false;
  /// With `optimize`: the repair whose remainder is cheapest, in place of the closest.
  bool byCost = false;
  /// Take the first plan that is found, without the effort to shorten it.
  bool first = false;

  // These two run on the calling thread, and must not use the session. What they throw is passed
  // on.
  /// Has the last word on each repair. It needs `IPyHopper` or `Auto`, which then means that, and
  /// neither `optimize` nor `fallbacks`.
  std::function<std::optional<Refusal>(const Simulation &)> simulator = nullptr;
  /// In `plan` with `optimize`, it is given the text of each plan that is better than the last.
  std::function<void(const std::string &)> onImprovement = nullptr;
};

struct Outcome {
  enum class Status {
    Solved,
    Unsolvable, ///< A proof.
    Stopped,    ///< By a limit, by cancellation, or for lack of memory.
  };

  Status status = Status::Stopped;
  std::size_t distance = 0; ///< Of a repair.
  bool isOptimal = false;   ///< With `Options::optimize`.

  explicit operator bool() const { return status == Status::Solved; }
};

struct Verification {
  enum class Status {
    Valid,
    Invalid,
    Stopped, ///< In the search for the tree of a flat plan.
  };

  Status status = Status::Stopped;
  std::string reason;       ///< Why it is invalid.
  std::string kind;         ///< Of a valid repair: the strictest that it is of.
  std::size_t distance = 0; ///< Likewise.

  explicit operator bool() const { return status == Status::Valid; }
};

/// What a repair has changed.
struct Changes {
  Options::Strategy strategy = Options::Strategy::Auto; ///< The one that found it.
  std::string kind;                                     ///< "2", "3", "4" or "replan".
  std::vector<Action> dropped, added;
  /// The ids of the topmost tasks that are decomposed anew: those that restart, and the others.
  std::vector<std::uint32_t> restarted, replanned;
  std::string explanation; ///< With `Options::explain`; also if there was no repair.
};

/// A domain with its problem. It never changes; copies are cheap and may be used
/// from several threads.
class HDDL_API Problem {
public:
  /// The domain and the problem may come in any order, in one file or in two.
  static Problem fromFiles(const std::vector<std::string> &paths);
  static Problem fromText(const std::string &text);

  const std::string &warnings() const;
  /// The same as data.
  const std::vector<Diagnostic> &diagnostics() const;

  /// Whether a plan, flat or not, is a solution.
  Verification verify(const std::string &plan, const Options &options = {}) const;
  /// Why there is no plan. Call it only after a proof of that.
  std::string explainUnsolvable(const Options &options = {}) const;

private:
  friend class Session;
  struct Data;
  explicit Problem(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data;
};

/// A plan at one moment, with its repair if one was tried. It never changes; copies are cheap and
/// may be used from several threads.
class HDDL_API Snapshot {
public:
  /// The picture of hddl-draw: a self-contained page, or a graph for Graphviz.
  std::string html() const;
  std::string dot() const;
  /// The page as one element, whose style touches nothing around it.
  std::string htmlFragment() const;
  /// What broke and what the repair does. If there is none, it searches briefly for the reason.
  std::string explain(const Options &options = {}) const;

private:
  friend class Session;
  struct Data;
  explicit Snapshot(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data;
};

/// An ordinary problem whose solutions are the repairs of one kind, as hddl-rewrite prints it. It
/// never changes; copies are cheap.
class HDDL_API Rewriting {
public:
  std::string domainText() const;
  std::string problemText() const;
  /// The repair that a plan of that problem stands for. Throws if the plan is no solution. Nothing
  /// if a limit ends the search for the tree of a flat plan.
  std::optional<std::string> decode(const std::string &plan, const Options &options = {}) const;

private:
  friend class Session;
  struct Data;
  explicit Rewriting(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data;
};

/// One agent's plan and how far it has run. Use a session from one thread at a time.
class HDDL_API Session {
public:
  explicit Session(const Problem &problem);
  Session(Session &&) noexcept;
  Session &operator=(Session &&) noexcept;
  ~Session();

  /// Starts over from the initial state, if it succeeds.
  Outcome plan(const Options &options = {});
  /// Starts over with the plan in `text`, and goes on from its execution if `text` has one.
  void setPlan(const std::string &text);
  /// The same, with limits on the search for the tree of a flat plan.
  Outcome readPlan(const std::string &text, const Options &options);
  /// The same, from one file or two.
  Outcome readFiles(const std::vector<std::string> &paths, const Options &options = {});

  /// Writes `planText` and `executionText` to one file, whole or not at all. Throws
  /// `std::system_error` if it cannot.
  void save(const std::string &path) const;
  static Session load(const Problem &problem, const std::string &path, const Options &options = {});

  bool hasPlan() const;
  /// Forgotten actions count too.
  std::size_t executedCount() const;
  std::size_t remainingCount() const;
  /// An unexecuted action; 0 is the next.
  Action remaining(std::size_t index) const;
  /// Abandoned actions too, but no forgotten ones.
  std::vector<Action> executed() const;
  std::vector<Fact> state() const;
  /// Those that are defined now.
  std::vector<Value> values() const;
  /// Each node comes before its subtasks.
  std::vector<Node> tree() const;

  /// Reports that the next action has run. Throws if it cannot have.
  void advance();
  /// Reports that it has run although the model says it cannot. Its precondition is then taken to
  /// have been true. Returns the effects that were assumed for that.
  std::vector<std::string> advanceAnyway();
  /// Reports that it was tried and failed, so that it is still the next. `effect` is what the try
  /// has changed.
  void fail(const std::string &effect = "");
  /// Reports an action that took place outside the plan: "(open-door door1)".
  void unplanned(const std::string &action);
  /// Reports a change now, as an HDDL effect: "(not (calibrated instrument0))".
  void disturb(const std::string &effect);
  /// Reports the whole current state, as HDDL facts: "(at home) (= (cash) 20)". A function that it
  /// does not mention keeps its values.
  void observe(const std::string &facts);
  /// Reports all of these predicates and functions, and keeps the others.
  void observeOnly(const std::vector<std::string> &predicates, const std::string &facts);

  /// Bans the actions that match, such as "(ride ?r lift1 ?a ?b)", always or while `condition`
  /// holds.
  void forbid(const std::string &pattern, const std::string &condition = "");
  void allow(const std::string &pattern);
  /// As in a problem: "swab1 swab2 - item".
  void addObjects(const std::string &objects);
  enum class Place {
    Last,
    Next, ///< Before the first initial task that has not begun.
    Unordered,
  };
  void addTask(const std::string &task, Place place = Place::Last);
  /// Here and in `cancelTask`, an initial task is given as "(deliver blood lab)" or by its number.
  /// Of equal tasks, the one that is not finished is meant.
  void addTaskBefore(const std::string &task, const std::string &other);
  void cancelTask(const std::string &task);
  void setGoal(const std::string &condition);
  /// Those of the latest call that took a text.
  const std::vector<Diagnostic> &warnings() const;

  /// 1: as predicted. 2: different, but harmless. 3: a method will fail. 4: an action or the goal
  /// will, or tasks were added or cancelled.
  int problemClass() const;
  /// What makes it 3 or 4. It takes time in the length of the past.
  std::vector<Breakage> breakages() const;
  /// Replaces the plan if it succeeds.
  Outcome repair(const Options &options = {});
  /// Those of the latest call of `repair`.
  const Changes &changes() const;
  /// The plan before the latest call of `repair`, and what came of it. This costs no time. In a
  /// long run it may hold only the part that was still open. Without such a call, `snapshot`.
  Snapshot latestRepair() const;
  Snapshot snapshot() const;

  /// Whether `repair` is a repair of the plan, of `kind` if one is given.
  Verification verifyRepair(const std::string &repair, const std::string &kind = "") const;
  /// `kind` is as in `Changes`, and `passes` are flags of hddl-opt without their dashes.
  Rewriting rewrite(const std::string &kind = "2",
                    const std::vector<std::string> &passes = {}) const;

  /// Drops the finished initial tasks and the abandoned actions. No repair can then derive those
  /// actions in another way, or do those tasks again; and the added tasks are numbered anew.
  void forget();

  /// In the formats of the tools.
  std::string planText() const;
  std::string executionText() const;

private:
  struct Data;
  std::unique_ptr<Data> data;
};

} // namespace v1
} // namespace hddl
