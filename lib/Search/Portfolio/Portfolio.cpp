// An engine is made just before its first turn, so an easy problem pays for only one.
#include "Search/Portfolio/Portfolio.h"

#include "Search/Portfolio/Shortener.h"
#include "Support/Tuning.h"

namespace hddl {

static unsigned featuresOf(const PlanningTask &task) {
  auto flag = [](bool isSet, Feature feature) { return isSet ? feature : 0U; };
  return flag(task.model->firstPartialOrder(), HasPartialOrder) |
         flag(task.model->hasNumbers, HasNumbers) | flag(bool(task.veto), HasVeto) |
         flag(task.execution, HasPrefix) | flag(task.endsWithPrefix, EndsWithPrefix) |
         flag(task.minimizesCost, HasCostBound);
}

static Contender contenderFor(const Entrant &entrant, std::shared_ptr<const PlanningTask> task,
                              SearchSettings settings) {
  settings.seed += entrant.startsAfter; // So that entrants do not draw the same numbers.
  auto takeTurn = [&type = entrant.type, task = std::move(task), settings,
                   engine = std::shared_ptr<Engine>()](const TurnLimits &limits) mutable {
    if (!engine)
      engine = type.make(*task, settings);
    Turn turn = engine ? engine->takeTurn(limits) : Turn{.retires = true};
    assert((type.canProve || !turn.isProof) && "the engine has declared that it proves nothing");
    return turn;
  };
  return {entrant.name, std::move(takeTurn), 0, entrant.share};
}

Scheduler makePortfolio(const PlanningTask &task, SearchSettings settings,
                        ArrayRef<Entrant> lineup) {
  SearchSettings scheduling = settings;
  if (task.minimizesCost)
    scheduling.threads = 1; // Each cheaper plan counts.
  Scheduler scheduler(scheduling);

  // The first entrant is given the time to walk through a large model once.
  uint64_t subtasks = 0;
  task.model->forEachNetwork([&](const Method &method) { subtasks += method.subtasks.size(); });
  uint64_t headStart = subtasks * tuning::HeadStartPerSubtask / settings.slice;

  unsigned features = featuresOf(task);
  auto shared = std::make_shared<const PlanningTask>(task);
  auto isChosen = [&](const Entrant &entrant) { return entrant.name == settings.only; };
  for (const Entrant &entrant : lineup)
    if ((features & ~entrant.type.supports) == 0 &&
        (settings.only.empty() || isChosen(entrant) || llvm::any_of(entrant.within, isChosen))) {
      Contender contender = contenderFor(entrant, shared, settings);
      contender.delay =
          std::max<uint64_t>(entrant.startsAfter, entrant.startsAfter == 0 ? 0 : headStart) *
          settings.slice / lineup.front().share;
      scheduler.add(std::move(contender));
    }
  if (task.shortens && (features & HasPartialOrder) == 0)
    scheduler.finishPlan = [model = task.model, settings](Plan plan, uint64_t work) {
      return shortenPlan(*model, std::move(plan), work, settings);
    };
  return scheduler;
}

} // namespace hddl
