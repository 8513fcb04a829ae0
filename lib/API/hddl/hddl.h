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

private:
  friend class Session;
  struct Data;
  explicit Problem(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data;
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
};

/// Why the plan cannot go on as it is.
struct Breakage {
  /// Of the action or task; none for the goal and for a task that the plan lacks.
  std::optional<std::uint32_t> id;
  std::string step;   ///< "action 5 (board plane1) cannot run".
  std::string reason; ///< "(scheduled plane1) is false".
  std::string cause;  ///< The event or action that made it so; may be empty.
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

/// What a repair has changed.
struct Changes {
  Options::Strategy strategy = Options::Strategy::Auto; ///< The one that found it.
  std::string kind;                                     ///< "2", "3", "4" or "replan".
  std::vector<Action> dropped, added;
  /// The ids of the topmost tasks that are decomposed anew: those that restart, and the others.
  std::vector<std::uint32_t> restarted, replanned;
  std::string explanation; ///< With `Options::explain`; also if there was no repair.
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

  /// Writes `planText` and `executionText` to one file, whole or not at all. Throws
  /// `std::system_error` if it cannot.
  void save(const std::string &path) const;
  static Session load(const Problem &problem, const std::string &path, const Options &options = {});

  /// Forgotten actions count too.
  std::size_t executedCount() const;
  std::size_t remainingCount() const;
  /// An unexecuted action; 0 is the next.
  Action remaining(std::size_t index) const;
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
