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
};

/// Forbids an action in the current state of a world. It may be called from several threads.
using ActionVeto = std::function<bool(TaskId, ArrayRef<ObjectId>, const World &)>;

struct PlanningTask {
  explicit PlanningTask(const Model &model) : model(&model) {}

  const Model *model;
  /// An earlier plan. The result numbers its ground tasks as this does.
  const Plan *earlier = nullptr;
  /// Tries the decompositions of `earlier` first, from this node on.
  uint32_t guideFrom = None;
  /// The solution must begin with the actions of `earlier` that this has executed, and passes
  /// through its disturbed states. It must fit `earlier`.
  const Execution *execution = nullptr;
  /// No action may follow the executed ones.
  bool endsWithPrefix = false;
  ActionVeto veto;
};

struct PlanningResult {
  Verdict verdict = Verdict::Limit;
  Plan plan; ///< Without labels.
};

/// `Unsolvable` is a proof. With one thread, the result depends on the inputs alone.
class Planner {
public:
  Planner(PlanningTask task, SearchSettings settings);
  ~Planner();

  /// Searches for a few milliseconds, so that a caller can interleave planners.
  std::optional<PlanningResult> advance();
  PlanningResult finish();

private:
  class Worker;

  PlanningTask task;
  SearchSettings settings;
  std::vector<std::unique_ptr<Worker>> workers;
};

inline PlanningResult findPlan(PlanningTask task, SearchSettings settings) {
  return Planner(std::move(task), settings).finish();
}

} // namespace hddl
