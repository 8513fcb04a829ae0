// The complete planner for totally ordered problems.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"
#include "Support/Limits.h"

#include <memory>

namespace hddl {

class World;

enum class Verdict { Solved, Unsolvable, Limit };

/// "solved", "unsolvable" or "limit".
StringRef nameOf(Verdict verdict);

struct SearchSettings {
  Limits *limits = nullptr; ///< Required.
  unsigned threads = 1;
  uint64_t seed = 0;
  /// The work in one turn of one search. Tests lower it, to bring in all searches on small models.
  uint64_t slice = 100000;
  /// If not empty, the name of the one search to run.
  StringRef only = {};
};

/// Forbids an action in the current state of a world. It may be called from several threads.
using ActionVeto = std::function<bool(TaskId, ArrayRef<ObjectId>, const World &)>;

struct PlanningTask {
  explicit PlanningTask(const Model &model) : model(&model) {}

  const Model *model;
  const Plan *earlier = nullptr;
  /// Tries the decompositions of `earlier` first, from this node on.
  uint32_t guideFrom = None;
  /// The solution must begin with the actions of `earlier` that this has executed, and passes
  /// through its disturbed states. It must fit `earlier`.
  const Execution *execution = nullptr;
  /// No action may follow the executed ones.
  bool endsWithPrefix = false;
  ActionVeto veto;
  /// If set, only cheaper solutions are looked for. It may be lowered between turns.
  std::optional<double> costBound;
};

struct PlanningResult {
  Verdict verdict = Verdict::Limit;
  Plan plan;        ///< Without labels.
  StringRef search; ///< The name of the search that decided.
};

/// `Unsolvable` is a proof. With one thread, the result depends on the inputs alone.
class Planner {
public:
  Planner(PlanningTask task, SearchSettings settings);
  ~Planner();

  /// Searches for a few milliseconds, so that a caller can interleave planners.
  std::optional<PlanningResult> advance();
  PlanningResult finish();

  static std::vector<StringRef> searchNames();

private:
  std::optional<PlanningResult> advanceInParallel();
  size_t nextWorker(ArrayRef<uint8_t> isBusy) const;

  PlanningTask task;
  SearchSettings settings;
  std::vector<std::unique_ptr<class Worker>> workers;
};

inline PlanningResult findPlan(PlanningTask task, SearchSettings settings) {
  return Planner(std::move(task), settings).finish();
}

} // namespace hddl
