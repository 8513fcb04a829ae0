// Picks the search that the request asks for.
#include "Toolkit/Repair.h"

#include "Explain/Flaws.h"
#include "IR/Printer.h"
#include "Repair/Commitments.h"
#include "Repair/Minimal/Cheapest.h"
#include "Repair/Minimal/Minimizer.h"
#include "Toolkit/Plan.h"
#include "Toolkit/PlannerRepair.h"

#include <deque>

namespace hddl {

static std::optional<RepairResult> search(const Situation &situation, const RepairOptions &options,
                                          const RepairRequest &request, Diagnostics &diags) {
  if (!request.planner.command.empty())
    return repairWithPlanner(situation, options, request.planner, diags);
  if (!request.simulator)
    return repairPlan(situation, options);
  llvm::Expected<RepairResult> simulated =
      repairWithSimulator(situation, options, request.simulator);
  if (simulated)
    return std::move(*simulated);
  diags.error(llvm::toString(simulated.takeError()));
  return std::nullopt;
}

static RepairResult improve(const Situation &situation, const RepairOptions &options,
                            const RepairRequest &request, RepairResult first) {
  auto announce = [&](const RepairResult &best) {
    if (request.onImprovement)
      request.onImprovement(best);
  };
  if (request.minimizes == Minimize::Cost)
    return findCheapestRepair(situation, options, std::move(first), announce);
  if (request.minimizes == Minimize::Distance)
    return minimizeRepair(situation, options, std::move(first), announce);
  // An untouched plan has distance 0, and stays.
  if (options.strategy == Strategy::Auto && request.planner.command.empty())
    return polishRepair(situation, options, std::move(first));
  return first;
}

/// Nothing after an error. A strategy that has used up its share tries again after the others.
static std::optional<RepairResult>
tryInTurn(ArrayRef<Strategy> strategies, Limits &limits,
          function_ref<std::optional<RepairResult>(Strategy, Limits &)> attempt) {
  std::deque<Strategy> waiting(strategies.begin(), strategies.end());
  bool isProof = true, isBlocked = false;
  for (size_t turn = 0;; ++turn) {
    Limits share;
    share.setCancellation([&] { return limits.reached(); });
    std::optional<double> left = limits.secondsLeft();
    bool isShared = left && waiting.size() > 1 && turn < strategies.size();
    if (isShared)
      share.setTimeLimit(*left / static_cast<double>(strategies.size() - turn));
    std::optional<RepairResult> result = attempt(waiting.front(), isShared ? share : limits);
    if (!result || result->assessment.misfit)
      return result;
    result->strategy = waiting.front();
    waiting.pop_front();
    if (result->verdict == Verdict::Solved)
      return result;
    if (result->verdict == Verdict::Limit && share.reason() == Limits::Reason::Time)
      waiting.push_back(result->strategy);
    else
      isProof &= result->verdict == Verdict::Unsolvable;
    isBlocked |= result->isBlockedByCommitments;
    if (waiting.empty() || limits.reached()) {
      result->verdict = isProof && waiting.empty() ? Verdict::Unsolvable : Verdict::Limit;
      result->isBlockedByCommitments = isBlocked;
      return result;
    }
  }
}

/// For assertions. It tells on standard error what is wrong.
[[maybe_unused]] static bool passesVerifier(const Situation &given, const RepairResult &result) {
  // In classes 1 and 2, `auto` returns the plan as it is, whatever an earlier repair made of it.
  if (result.strategy == Strategy::Auto && result.assessment.problemClass <= 2)
    return true;
  // It must not share what the search has worked out.
  Situation fresh(given.model, given.plan, given.execution);
  Plan repair = result.plan;
  repair.loc = {};
  std::optional<Flaw> flaw = checkRepair(fresh, repair, result.kind);
  if (flaw) {
    printPlan(llvm::errs(), fresh.model, repair);
    llvm::errs() << explain(fresh.withPlan(repair), *flaw).message << '\n';
  }
  return !flaw;
}

std::optional<RepairResult> makeRepair(const Situation &situation, const RepairRequest &request,
                                       Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  RepairOptions options{
      .search = request.search,
      .commitments = findCommitments(situation.plan, situation.executed(), request.keep, diags)};
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  std::optional<RepairResult> result =
      tryInTurn(request.strategies, *request.search.limits, [&](Strategy strategy, Limits &limits) {
        options.strategy = strategy;
        options.search.limits = &limits;
        return search(situation, options, request, diags);
      });
  options.search = request.search;
  if (result)
    result = improve(situation, options, request, std::move(*result));
  if (result && result->assessment.misfit)
    diags.error(explain(situation, *result->assessment.misfit));
  if (!result || diags.errorCount() != errorsBefore)
    return std::nullopt;
  result->verdict = soundVerdict(result->verdict, situation.model);
  assert(result->verdict != Verdict::Solved || passesVerifier(situation, *result));
  return result;
}

} // namespace hddl
