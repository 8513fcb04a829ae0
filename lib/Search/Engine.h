// What is asked of a search engine, and what it answers. The portfolio knows engines by this alone.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Limits.h"

#include <limits>
#include <memory>

namespace hddl {

class World;

enum class Verdict { Solved, Unsolvable, Limit };

/// "solved", "unsolvable" or "limit".
inline StringRef nameOf(Verdict verdict) {
  return verdict == Verdict::Solved       ? "solved"
         : verdict == Verdict::Unsolvable ? "unsolvable"
                                          : "limit";
}

/// Why a search has returned.
enum class SearchProgress { Found, Exhausted, Paused };

/// Runs `search`, and with `maySkip` runs it on past each step that overflows. Once a step has been
/// skipped an end proves nothing, so then it throws `Overflow` in place of `Exhausted`.
inline SearchProgress skippingOverflow(bool maySkip, bool &hasSkipped,
                                       function_ref<SearchProgress()> search) {
  for (SearchProgress progress = SearchProgress::Paused; progress != SearchProgress::Exhausted;) {
    try {
      progress = search();
      if (progress != SearchProgress::Exhausted || !hasSkipped)
        return progress;
    } catch (const Overflow &) {
      if (!maySkip)
        throw;
      hasSkipped = true;
    }
  }
  throw Overflow();
}

constexpr double NoCostBound = std::numeric_limits<double>::infinity();

struct SearchSettings {
  Limits *limits = nullptr; ///< Required.
  unsigned threads = 1;
  uint64_t seed = 0;
  /// The work in one turn of one engine: about a millisecond. Other budgets are multiples of it, so
  /// tests lower it to bring in every engine on small models.
  uint64_t slice = 100000;
  /// If not empty, the name of the one engine to run.
  StringRef only = {};
};

/// Forbids an action in the current state of a world. It may be called from several threads.
using ActionVeto = std::function<bool(TaskId, ArrayRef<ObjectId>, const World &)>;

/// The question. It does not change while engines work on it.
struct PlanningTask {
  explicit PlanningTask(const Model &model) : model(&model) {}

  const Model *model;
  const Plan *earlier = nullptr;
  /// Tries the decompositions of `earlier` first, from this node on.
  NodeIndex guideFrom = None;
  /// The solution must begin with the actions of `earlier` that this has executed, and passes
  /// through its disturbed states. It must fit `earlier`.
  const Execution *execution = nullptr;
  /// No action may follow the executed ones.
  bool endsWithPrefix = false;
  ActionVeto veto;
  /// Plans are measured by their cost, and each turn comes with a bound on it.
  bool minimizesCost = false;
  /// A plan is shortened before it is returned. Not with an execution or a veto.
  bool shortens = false;
};

struct TurnLimits {
  /// Only cheaper plans are wanted. It never rises from one turn to the next.
  double costBound = NoCostBound;
  /// For a step that cannot be paused, such as grounding: whether to give it up.
  function_ref<bool()> isCancelled;
};

/// What came of one turn.
struct Turn {
  /// What counts against the engine's share, in the units of `World::work`.
  uint64_t work = 0;
  /// Without labels.
  std::optional<Plan> plan;
  /// Nothing cheaper than `plan` exists or, without one, nothing within the bound.
  bool isProof = false;
  /// No plan that it has not returned is cheaper.
  double lowerBound = 0;
  /// It has searched all that it can reach, or has given up.
  bool retires = false;
  /// How far it has ever got, if it can tell: in initial tasks, and in literals of the goal.
  uint32_t tasksDone = 0, goalsMet = 0;
};

/// The portfolio makes an engine just before its first turn, so an easy problem pays for only one.
/// Its results must depend on its inputs alone, never on the clock.
class Engine {
public:
  virtual ~Engine() = default;

  /// Does about `SearchSettings::slice` work.
  virtual Turn takeTurn(const TurnLimits &limits) = 0;
};

/// What a task may ask of an engine, beyond planning under a total order. A set of these is a mask.
enum Feature : unsigned {
  HasPartialOrder = 1 << 0,
  HasNumbers = 1 << 1,
  HasVeto = 1 << 2,
  HasPrefix = 1 << 3,      ///< See `PlanningTask::execution`.
  EndsWithPrefix = 1 << 4, ///< See `PlanningTask::endsWithPrefix`.
  HasCostBound = 1 << 5,
};

/// A kind of engine. It never gets a task with a feature that it does not list, so a new feature is
/// safe from every engine that has not heard of it.
struct EngineType {
  unsigned supports = 0;
  /// Whether it can ever search a task to the end.
  bool canProve = true;
  /// The task must outlive the engine. Null if this task is not worth the engine's while.
  std::function<std::unique_ptr<Engine>(const PlanningTask &, const SearchSettings &)> make;
};

template <typename Implementation, typename... Options>
EngineType engineType(unsigned supports, const Options &...options) {
  return {supports, true, [=](const PlanningTask &task, const SearchSettings &settings) {
            return std::make_unique<Implementation>(task, settings, options...);
          }};
}

} // namespace hddl
