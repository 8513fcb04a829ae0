// The public interface: plan, report progress and disturbances, and repair.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define HDDL_API __attribute__((visibility("default")))

namespace hddl {
inline namespace v1 {

/// Bad input or misuse. `what` has the diagnostics, as the tools print them. The object whose call
/// throws this is left as it was. So it is after `std::bad_alloc`, which any call but a search may
/// throw.
class HDDL_API InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A domain with its problem. It never changes; copies are cheap and may be used
/// from several threads.
class HDDL_API Problem {
public:
  /// The domain and the problem may come in any order, in one file or in two.
  static Problem fromFiles(const std::vector<std::string> &paths);
  static Problem fromText(const std::string &text);

  const std::string &warnings() const;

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
};

struct Outcome {
  enum class Status {
    Solved,
    Unsolvable, ///< A proof.
    Stopped,    ///< By the time limit, by cancellation, or for lack of memory.
  };

  Status status = Status::Stopped;
  std::size_t distance = 0; ///< Of a repair.
  bool isOptimal = false;   ///< With `Options::optimize`.

  explicit operator bool() const { return status == Status::Solved; }
};

/// One agent's plan and how far it has run. Use a session from one thread at a time.
class HDDL_API Session {
public:
  explicit Session(const Problem &problem);
  Session(Session &&) noexcept;
  Session &operator=(Session &&) noexcept;
  ~Session();

  /// Both start over from the initial state, if they succeed.
  Outcome plan(const Options &options = {});
  void setPlan(const std::string &text);

  std::size_t executedCount() const;
  std::size_t remainingCount() const;
  /// An unexecuted action; 0 is the next.
  Action remaining(std::size_t index) const;

  /// Reports that the next action has run. Throws if it cannot have.
  void advance();
  /// Reports a change now, as an HDDL effect: "(not (calibrated instrument0))".
  void disturb(const std::string &effect);
  /// Reports the whole current state, as HDDL facts: "(at home) (carrying-bag)".
  void observe(const std::string &facts);

  /// 1: as predicted. 2: different, but harmless. 3: a method will fail. 4: an action or the goal.
  int problemClass() const;
  /// Replaces the plan if it succeeds.
  Outcome repair(const Options &options = {});

  /// In the formats of the tools.
  std::string planText() const;
  std::string executionText() const;

private:
  struct Data;
  std::unique_ptr<Data> data;
};

} // namespace v1
} // namespace hddl
