// Each strategy first mends the plan locally, and then searches the whole space of its kind.
#include "Repair/Repair.h"

#include "Execution/CausalLinks.h"
#include "Passes/MetricCosts.h"
#include "Repair/Commitments.h"
#include "Repair/Local/Mender.h"
#include "Repair/Partial/LocalRepair.h"
#include "Repair/RepairSearch.h"

namespace hddl {

StringRef nameOf(Strategy strategy) {
  switch (strategy) {
  case Strategy::Auto:
    return "auto";
  case Strategy::Rewrite:
    return "rewrite";
  case Strategy::ShopFixer:
    return "shopfixer";
  case Strategy::IPyHopper:
    return "ipyhopper";
  case Strategy::Replan:
    return "replan";
  }
  llvm_unreachable("unknown strategy");
}

std::string nameOf(ArrayRef<Strategy> strategies) {
  return llvm::join(llvm::map_range(strategies, [](Strategy each) { return nameOf(each); }), ",");
}

SmallVector<RepairKind, 2> kindsOf(Strategy strategy) {
  switch (strategy) {
  case Strategy::Auto:
    return {RepairKind::Applicable, RepairKind::Rederived};
  case Strategy::Rewrite:
    return {RepairKind::Rederived};
  case Strategy::ShopFixer:
    return {RepairKind::Applicable};
  case Strategy::IPyHopper:
    return {RepairKind::Runnable};
  case Strategy::Replan:
    return {RepairKind::Replanned};
  }
  llvm_unreachable("unknown strategy");
}

Patience patienceOf(Strategy strategy, const Model &model) {
  // Where actions differ in cost, a cheaper repair at the same distance is worth a longer look.
  constexpr uint64_t Least = 1500, LeastWithCosts = 30'000, PerChange = 15'000;
  if (strategy != Strategy::Auto)
    return {};
  return {model.hasCosts || model.hasNumbers ? LeastWithCosts : Least, PerChange};
}

namespace {

class Repairer {
public:
  Repairer(const Model &model, const Plan &plan, const Execution &execution,
           const RepairOptions &options)
      : model(model), plan(plan), execution(execution), options(options),
        strategy(options.strategy), priced(pricedByMetric(model)),
        workspace(priced ? *priced : model, &execution, plan.tasks),
        interpreter(workspace.interpreter), history(interpreter, plan, execution),
        isPartial(model.firstPartialOrder()) {}

  RepairResult run() {
    result.assessment.misfit = history.misfit;
    if (history.misfit)
      return std::move(result);
    std::unique_ptr<Forecast> forecast = makeForecast();
    // The class depends on the values of counters too, which the search leaves out.
    result.assessment = workspace.world.values()
                            ? assess(model, plan, execution)
                            : assess(interpreter, plan, execution, history, *forecast);
    if (result.assessment.misfit)
      return std::move(result);

    result.kind = kindsOf(strategy).front();
    if (!mendLocally(*forecast))
      searchFully({});
    if (result.verdict == Verdict::Solved &&
        !honourCommitments(plan, execution.executed, options.commitments, result.plan)) {
      result.verdict = Verdict::Limit;
      searchFully(options.commitments);
      result.isBlockedByCommitments = result.verdict == Verdict::Unsolvable;
    }
    if (result.verdict != Verdict::Solved)
      return std::move(result);
    if (strategy == Strategy::Auto && result.kind != RepairKind::Rederived &&
        isAlsoRederived(result.plan))
      result.kind = RepairKind::Rederived;
    result.distance = comparePlans(plan, result.plan, execution.executed).distance();
    return std::move(result);
  }

private:
  /// Each step that reads a number depends on all that changed it before, so there links save
  /// nothing.
  std::unique_ptr<Forecast> makeForecast() {
    if (strategy == Strategy::IPyHopper || strategy == Strategy::Replan || isPartial ||
        workspace.world.values())
      return std::make_unique<ForwardSimulation>(interpreter, plan);
    return std::make_unique<CausalLinks>(
        interpreter, plan, firstUnexecuted(plan, execution.executed), history.expected());
  }

  /// Whether the executed part of a tree is what kind 2 asks for.
  bool isSoundSoFar(const Plan &tree) {
    return !tree.hasRestarts() && firstBrokenExecuted(interpreter, tree, history) == None;
  }

  /// Whether a repair of kind 3 is one of kind 2 as well.
  bool isAlsoRederived(const Plan &repair) {
    return isPartial ? !repair.hasRestarts() && isRepair(repair, RepairKind::Rederived)
                     : isSoundSoFar(repair);
  }

  bool isRepair(const Plan &repair, RepairKind kind) const {
    return !checkRepair(model, plan, execution, repair, kind);
  }

  bool accept(std::optional<Plan> repair, RepairKind kind) {
    if (!repair)
      return false;
    result.verdict = Verdict::Solved;
    result.kind = kind;
    result.plan = std::move(*repair);
    return true;
  }

  Patience patience() const { return options.patience.value_or(patienceOf(strategy, model)); }

  bool mendLocally(Forecast &forecast) {
    try {
      return isPartial ? mendInterleaving() : mendSequence(forecast);
    } catch (const Overflow &) {
      return false;
    }
  }

  bool mendInterleaving() {
    if (strategy == Strategy::Replan)
      return false;
    Plan untouched = plan;
    untouched.loc = {};
    untouched.listedAsAbandoned.reset();
    if (result.assessment.firstActionFailure == None && !plan.isOutdated() && !options.veto) {
      for (RepairKind kind : kindsOf(strategy))
        if (isRepair(untouched, kind))
          return accept(std::move(untouched), kind);
      if (strategy == Strategy::Auto && result.assessment.problemClass <= 2)
        return accept(std::move(untouched), result.kind);
    }
    return llvm::any_of(kindsOf(strategy), [&](RepairKind kind) {
      bool rederives = kind == RepairKind::Rederived;
      if (rederives && (plan.hasRestarts() || model.network.isEdited))
        return false;
      // The space of kind 2 starts at the beginning, and has the disturbances in its replays.
      Effect surprise =
          rederives ? Effect() : workspace.world.netChange(history.expected(), history.current());
      RepairSpace space(model, plan, execution, kind);
      surprise.updates.clear(); // It only steers, and by facts.
      return accept(mendPartialOrder(space, surprise,
                                     {.patience = patience(), .veto = options.veto},
                                     *options.search.limits),
                    kind);
    });
  }

  bool mendSequence(Forecast &forecast) {
    if (strategy == Strategy::Replan || (strategy == Strategy::Rewrite && !isSoundSoFar(plan)))
      return false;
    MendPolicy policy{.patience = patience()};
    uint32_t failure = result.assessment.firstFailure;
    ForwardSimulation vetoed(interpreter, plan, [&](TaskId action, ArrayRef<ObjectId> args) {
      return options.veto(action, args, workspace.world);
    });
    if (strategy == Strategy::Rewrite) {
      policy.underWay = MendPolicy::UnderWay::Rederive;
    } else if (strategy == Strategy::IPyHopper) {
      policy.checksKeptMethods = policy.backjumps = false;
      policy.veto = options.veto;
      failure = options.veto ? vetoed.firstFailure(firstUnexecuted(plan, execution.executed),
                                                   history.current(), 0)
                             : result.assessment.firstActionFailure;
    }

    RepairContext context{workspace,
                          plan,
                          history,
                          history.expected(),
                          policy.veto ? vetoed : forecast,
                          *options.search.limits};
    return accept(failure == None ? plan : mend(context, failure, policy), result.kind);
  }

  /// The kinds take turns, so that a hard proof for one does not hold up a repair of the other.
  void searchFully(ArrayRef<uint32_t> commitments) {
    SmallVector<RepairKind, 2> kinds = kindsOf(strategy);
    SmallVector<std::unique_ptr<RepairSearch>, 2> searches(kinds.size());
    bool isProof = true;
    for (size_t turn = 0; !kinds.empty() && turn < options.maxTurns; ++turn) {
      constexpr size_t TurnsPerRound = 4; // The first kind gets all but one.
      size_t index = turn % TurnsPerRound == TurnsPerRound - 1 ? kinds.size() - 1 : 0;
      if (!searches[index])
        searches[index] = std::make_unique<RepairSearch>(model, plan, execution, kinds[index],
                                                         options, commitments);
      std::optional<PlanningResult> outcome = searches[index]->advance();
      if (!outcome)
        continue;
      if (outcome->verdict == Verdict::Solved) {
        accept(std::move(outcome->plan), kinds[index]);
        return;
      }
      // A space that may lack solutions ends in `Limit` without one being reached.
      isProof &= outcome->verdict == Verdict::Unsolvable;
      result.verdict = isProof && kinds.size() == 1 ? Verdict::Unsolvable : Verdict::Limit;
      if (outcome->verdict == Verdict::Limit && options.search.limits->reached())
        return;
      result.plan = {};
      kinds.erase(kinds.begin() + index);
      searches.erase(searches.begin() + index);
    }
  }

  const Model &model;
  const Plan &plan;
  const Execution &execution;
  const RepairOptions &options;
  Strategy strategy;
  std::optional<Model> priced;
  Workspace workspace;
  Interpreter &interpreter;
  History history;
  bool isPartial;
  RepairResult result;
};

} // namespace

RepairResult repairPlan(const Model &model, const Plan &plan, const Execution &execution,
                        const RepairOptions &options) {
  return Repairer(model, plan, execution, options).run();
}

} // namespace hddl
