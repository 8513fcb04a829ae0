// Each adapter owns its model, the task about it, and the map back.
#include "Search/Portfolio/Adapters.h"

#include "Ground/Ground.h"
#include "Pass/Editing.h"
#include "Passes/BindLate.h"
#include "Passes/ChooseOrder.h"
#include "Passes/Linearize.h"
#include "Passes/Passes.h"
#include "Passes/Rewrite.h"
#include "Support/Tuning.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

namespace {

/// Makes the solutions of `model` those that `task` asks for by its execution, if it has one.
PlanMap compileExecution(Model &model, const PlanningTask &task) {
  if (!task.execution)
    return PlanMap::identity(model);
  PlanMap map = rewriteForRepair(model, *task.earlier, *task.execution);
  for (TaskId id : task.model->tasks.ids())
    if (task.endsWithPrefix && model.tasks[id].isAction)
      model.tasks[id].precondition = Formula::constant(false);
  return map;
}

/// `task`, about a model that has its execution compiled in.
PlanningTask taskAbout(const Model &model, const PlanningTask &task) {
  assert(!(task.veto && task.execution) && "a replay must not be vetoed");
  PlanningTask result(model);
  result.veto = task.veto;
  result.minimizesCost = task.minimizesCost;
  return result;
}

class GroundedEngine final : public Engine {
public:
  GroundedEngine(const PlanningTask &task, const SearchSettings &settings, EngineType innerType,
                 bool isPatient)
      : task(task), settings(settings), innerType(std::move(innerType)), isPatient(isPatient),
        budget(tuning::FirstGroundingTurns * settings.slice), groundTask(taskAbout(ground, task)) {}

  Turn takeTurn(const TurnLimits &limits) override {
    if (std::exchange(mustWait, false))
      return {.work = budget};
    uint64_t setUpWork = inner ? 0 : tryToGround(limits) + settings.slice;
    Turn turn =
        inner ? inner->takeTurn(limits) : Turn{.retires = budget > tuning::MaxGroundingWork};
    turn.work += setUpWork;
    if (turn.plan)
      turn.plan = map.decode(*turn.plan, task.model);
    return turn;
  }

private:
  /// Returns the work spent.
  uint64_t tryToGround(const TurnLimits &limits) {
    Model model = *task.model;
    PlanMap rewritten = compileExecution(model, task);
    uint64_t spent = 0;
    std::optional<PlanMap> instantiated = prepareAndGround(
        model, [&](uint64_t done) { return (spent = done) > budget || limits.isCancelled(); });
    if (!instantiated) {
      budget *= tuning::GroundingGrowth;
      mustWait = isPatient;
      return spent;
    }
    ground = std::move(model);
    map = instantiated->after(rewritten);
    inner = innerType.make(groundTask, settings);
    constexpr uint64_t SchemaWork = 150; // For pruning, building and analysing the ground model.
    return spent + SchemaWork * (ground.tasks.size() + ground.methods.size());
  }

  const PlanningTask &task;
  const SearchSettings settings;
  EngineType innerType;
  const bool isPatient;
  bool mustWait = false;
  uint64_t budget;
  Model ground;
  PlanMap map;
  PlanningTask groundTask;
  std::unique_ptr<Engine> inner;
};

class PreparedEngine final : public Engine {
public:
  PreparedEngine(const PlanningTask &task, const SearchSettings &settings,
                 const EngineType &innerType, bool bindsLate)
      : source(*task.model), model(source), map(compileExecution(model, task)),
        innerTask(taskAbout(model, task)) {
    if (bindsLate) {
      llvm::raw_null_ostream nowhere;
      Diagnostics diags(nowhere);
      PassContext context{model, map, diags};
      SplitParametersPass.run(context);
      bindLate(model, map);
    }
    inner = innerType.make(innerTask, settings);
  }

  Turn takeTurn(const TurnLimits &limits) override {
    Turn turn = inner->takeTurn(limits);
    if (turn.plan)
      turn.plan = map.decode(*turn.plan, &source);
    return turn;
  }

private:
  const Model &source;
  Model model;
  PlanMap map;
  PlanningTask innerTask;
  std::unique_ptr<Engine> inner;
};

class OrderedEngine final : public Engine {
public:
  OrderedEngine(const PlanningTask &task, SearchSettings settings, Ordering ordering,
                ArrayRef<Entrant> lineup)
      : source(*task.model), model(source), map(PlanMap::identity(model)) {
    // A fixed order keeps all ids, so the chart can follow the execution and the guide itself.
    PlanningTask innerTask = task;
    innerTask.model = &model;
    if (ordering == Ordering::Written) {
      useWrittenOrder(model);
    } else if (ordering == Ordering::Inferred) {
      if (!useInferredOrder(model) && settings.only.empty())
        return;
    } else {
      map = compileExecution(model, task);
      if (task.execution)
        innerTask = taskAbout(model, task);
      makeCostsExplicit(model);
      map = leaveOrderToSearch(model).after(map);
    }
    settings.threads = 1;
    if (llvm::none_of(lineup, [&](const Entrant &each) { return each.name == settings.only; }))
      settings.only = {};
    portfolio = makePortfolio(innerTask, settings, lineup);
  }

  Turn takeTurn(const TurnLimits &limits) override {
    if (!portfolio)
      return {.retires = true};
    uint64_t before = portfolio->work();
    std::optional<PlanningResult> result = portfolio->advance(limits.costBound);
    Turn turn{.work = portfolio->work() - before};
    turn.retires = result && (result->verdict != Verdict::Solved || result->isOptimal);
    turn.isProof = turn.retires && result->verdict != Verdict::Limit && !source.firstPartialOrder();
    if (result && result->verdict == Verdict::Solved)
      turn.plan = map.decode(result->plan, &source);
    return turn;
  }

private:
  const Model &source;
  Model model;
  PlanMap map;
  std::optional<Scheduler> portfolio;
};

class DelayedEngine final : public Engine {
public:
  DelayedEngine(const PlanningTask &task, const SearchSettings &settings, EngineType innerType)
      : task(task), settings(settings), innerType(std::move(innerType)) {
    task.model->forEachNetwork([&](const Method &method) {
      uint64_t width = method.isTotallyOrdered ? 0 : method.subtasks.size();
      delay = std::max(delay, width * width);
    });
  }

  Turn takeTurn(const TurnLimits &limits) override {
    if (delay != 0)
      return {.work = std::exchange(delay, 0)};
    if (!inner)
      inner = innerType.make(task, settings);
    return inner->takeTurn(limits);
  }

private:
  const PlanningTask &task;
  const SearchSettings settings;
  EngineType innerType;
  uint64_t delay = 0;
  std::unique_ptr<Engine> inner;
};

} // namespace

EngineType slowOnWideNetworks(const EngineType &inner) {
  return engineType<DelayedEngine>(inner.supports, inner);
}

EngineType withoutExecution(const EngineType &inner) {
  return {inner.supports | HasPrefix | EndsWithPrefix, inner.canProve,
          [inner](const PlanningTask &task, const SearchSettings &settings) {
            return task.execution ? std::make_unique<PreparedEngine>(task, settings, inner, false)
                                  : inner.make(task, settings);
          }};
}

EngineType prepared(const EngineType &inner) {
  return engineType<PreparedEngine>(inner.supports | HasPrefix | EndsWithPrefix, inner, true);
}

EngineType ordered(Ordering ordering, ArrayRef<Entrant> lineup) {
  unsigned supports = HasPartialOrder;
  for (const Entrant &entrant : lineup)
    supports |= entrant.type.supports;
  return engineType<OrderedEngine>(supports, ordering, lineup);
}

/// A veto knows only the user's actions. And with nothing to plan beyond a prefix, grounding does
/// not pay.
EngineType grounded(const EngineType &inner, bool isPatient) {
  return engineType<GroundedEngine>((inner.supports | HasPrefix) & ~(HasVeto | EndsWithPrefix),
                                    inner, isPatient);
}

} // namespace hddl
