// Each strategy first mends the plan locally, and then searches the whole space of its kind.
#include "Repair/Repair.h"

#include "Repair/Commitments.h"
#include "Repair/Local/Mender.h"
#include "Repair/Partial/LocalRepair.h"
#include "Repair/RepairSearch.h"
#include "Support/Tuning.h"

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
  if (strategy != Strategy::Auto)
    return {};
  return {model.hasCosts || model.hasNumbers ? tuning::LeastPatienceWithCosts
                                             : tuning::LeastPatience,
          tuning::PatiencePerChange};
}

namespace {

class Repairer {
public:
  Repairer(const Situation &situation, const RepairOptions &options)
      : situation(situation), model(situation.model), plan(situation.plan), options(options),
        strategy(options.strategy), isPartial(model.firstPartialOrder()) {}

  RepairResult run() {
    // The mender will need the links, and with them the assessment is nearly free.
    if (followsLinks() && !situation.history().misfit)
      situation.causalLinks();
    result.assessment = situation.assessment();
    if (result.assessment.misfit)
      return std::move(result);

    result.kind = kindsOf(strategy).front();
    if (strategy == Strategy::Replan || !mendLocally())
      searchFully({});
    if (result.verdict == Verdict::Solved &&
        !honourCommitments(plan, situation.executed(), options.commitments, result.plan)) {
      searchFully(options.commitments);
      result.isBlockedByCommitments = result.verdict == Verdict::Unsolvable;
    }
    if (result.verdict != Verdict::Solved)
      return std::move(result);

    if (strategy == Strategy::Auto && result.kind != RepairKind::Rederived &&
        isAlsoRederived(result.plan))
      result.kind = RepairKind::Rederived;
    result.distance = comparePlans(plan, result.plan, situation.executed()).distance();
    return std::move(result);
  }

private:
  /// Each step that reads a number depends on all that changed it before, so there links save
  /// nothing.
  bool followsLinks() const {
    return strategy != Strategy::IPyHopper && strategy != Strategy::Replan && !isPartial &&
           !model.hasNumbers;
  }

  /// Whether the executed part of a sequential tree is what kind 2 asks for.
  bool isSoundSoFar(const Plan &tree) const {
    return !tree.hasRestarts() && firstBrokenExecuted(situation, tree) == None;
  }

  /// Whether a repair of kind 3 is one of kind 2 as well.
  bool isAlsoRederived(const Plan &repair) const {
    return isPartial
               ? !repair.hasRestarts() && !checkRepair(situation, repair, RepairKind::Rederived)
               : isSoundSoFar(repair);
  }

  bool accept(std::optional<Plan> repair, RepairKind kind) {
    if (!repair)
      return false;
    result.verdict = Verdict::Solved;
    result.kind = kind;
    result.plan = std::move(*repair);
    return true;
  }

  bool mendLocally() try {
    MendPolicy policy{.patience = options.patience.value_or(patienceOf(strategy, model)),
                      .veto = options.veto};
    return isPartial ? mendInterleaving(policy) : mendSequence(policy);
  } catch (const Overflow &) {
    return false;
  }

  bool mendInterleaving(const MendPolicy &policy) {
    if (!result.assessment.firstActionFailure && !plan.isOutdated() && !options.veto) {
      Plan untouched = plan;
      untouched.loc = {};
      untouched.listedAsAbandoned.reset();
      for (RepairKind kind : kindsOf(strategy))
        if (!checkRepair(situation, untouched, kind))
          return accept(std::move(untouched), kind);
      if (strategy == Strategy::Auto && result.assessment.problemClass <= 2)
        return accept(std::move(untouched), result.kind);
    }
    return llvm::any_of(kindsOf(strategy), [&](RepairKind kind) {
      bool rederives = kind == RepairKind::Rederived;
      if (rederives && (plan.hasRestarts() || model.network.isEdited))
        return false;
      // The space of kind 2 starts at the beginning, and has the disturbances in its replays.
      History &history = situation.history();
      Effect surprise = rederives ? Effect()
                                  : situation.interpreter().world.netChange(history.expected(),
                                                                            history.current());
      surprise.drop<Update>(); // It only steers, and by facts.
      RepairSpace space(situation, kind);
      return accept(mendPartialOrder(space, surprise, policy, *options.search.limits), kind);
    });
  }

  bool mendSequence(MendPolicy policy) {
    if (strategy == Strategy::Rewrite && !isSoundSoFar(plan))
      return false;
    policy.followsLinks = followsLinks();
    if (strategy == Strategy::Rewrite)
      policy.underWay = MendPolicy::UnderWay::Rederive;
    else if (strategy == Strategy::IPyHopper)
      policy.checksKeptMethods = policy.backjumps = false;
    return accept(mend(situation, policy, *options.search.limits), result.kind);
  }

  /// The kinds take turns, so that a hard proof for one does not hold up a repair of the other.
  void searchFully(ArrayRef<uint32_t> commitments) {
    SmallVector<RepairKind, 2> kinds = kindsOf(strategy);
    Scheduler scheduler = options.schedulerOfKinds();
    for (auto [part, kind] : llvm::enumerate(kinds))
      scheduler.add({"complete search",
                     turnsOf<RepairSearch>(situation, kind, options, commitments), unsigned(part),
                     part == 0 ? tuning::FirstKindShare : 1, part * options.search.slice * 3 / 4});
    PlanningResult outcome = scheduler.finish(options.maxTurns);
    result.verdict = outcome.verdict;
    result.kind = kinds[outcome.part];
    result.plan = std::move(outcome.plan);
  }

  const Situation &situation;
  const Model &model;
  const Plan &plan;
  const RepairOptions &options;
  Strategy strategy;
  bool isPartial;
  RepairResult result;
};

} // namespace

RepairResult repairPlan(const Situation &situation, const RepairOptions &options) {
  return Repairer(situation, options).run();
}

} // namespace hddl
