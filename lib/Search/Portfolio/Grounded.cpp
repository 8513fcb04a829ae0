// Grounding cannot be paused, so it is tried with a budget that grows from attempt to attempt.
#include "Search/Portfolio/Grounded.h"

#include "Ground/Ground.h"
#include "Passes/Rewrite.h"

namespace hddl {

namespace {

/// In turns. Most problems that ground at all need no more.
constexpr uint64_t FirstBudget = 20;
/// The attempts that fail then cost a third of the one that succeeds, at most.
constexpr uint64_t BudgetGrowth = 4;
/// A few seconds and about a gigabyte. A larger ground model is too slow to search.
constexpr uint64_t MaxBudget = 200'000'000;

class GroundedEngine final : public Engine {
public:
  GroundedEngine(const PlanningTask &task, const SearchSettings &settings, EngineFactory makeInner)
      : task(task), settings(settings), makeInner(std::move(makeInner)),
        budget(FirstBudget * settings.slice), groundTask(ground) {
    groundTask.minimizesCost = task.minimizesCost;
  }

  Turn takeTurn(const TurnLimits &limits) override {
    if (task.veto || task.endsWithPrefix)
      return {.retires = true};
    uint64_t setUpWork = inner ? 0 : tryToGround(limits) + settings.slice;
    Turn turn = inner ? inner->takeTurn(limits) : Turn{.retires = budget > MaxBudget};
    turn.work += setUpWork;
    if (turn.plan)
      turn.plan = map.decode(*turn.plan, task.model);
    return turn;
  }

private:
  /// Returns the work spent.
  uint64_t tryToGround(const TurnLimits &limits) {
    Model model = *task.model;
    PlanMap rewritten = task.execution ? rewriteForRepair(model, *task.earlier, *task.execution)
                                       : PlanMap::identity(model);
    uint64_t spent = 0;
    std::optional<PlanMap> instantiated = prepareAndGround(
        model, [&](uint64_t done) { return (spent = done) > budget || limits.isCancelled(); });
    if (!instantiated) {
      budget *= BudgetGrowth;
      return spent;
    }
    ground = std::move(model);
    map = instantiated->after(rewritten);
    inner = makeInner(groundTask, settings);
    return spent;
  }

  const PlanningTask &task;
  const SearchSettings settings;
  EngineFactory makeInner;
  uint64_t budget;
  Model ground;
  PlanMap map;
  PlanningTask groundTask;
  std::unique_ptr<Engine> inner;
};

} // namespace

EngineFactory grounded(EngineFactory inner) {
  return [inner = std::move(inner)](const PlanningTask &task, const SearchSettings &settings) {
    return std::make_unique<GroundedEngine>(task, settings, inner);
  };
}

} // namespace hddl
