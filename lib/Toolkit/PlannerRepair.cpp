// One run of the planner for each kind of the strategy, until one gives a repair.
#include "Toolkit/PlannerRepair.h"

#include "Explain/Flaws.h"
#include "Repair/RepairSpace.h"
#include "Support/TextInput.h"
#include "Toolkit/Export.h"

namespace hddl {

namespace {

class Attempt {
public:
  Attempt(const ExternalPlanner &planner, SearchSettings settings, Diagnostics &diags)
      : planner(planner), settings(settings), diags(diags) {}

  /// Nothing after an error. If the planner failed without a plan, that is left in `failure`.
  std::optional<PlanningResult> solve(const Model &problem) {
    std::optional<Export> exported = Export::of(problem, passesFor(planner), diags);
    if (!exported)
      return std::nullopt;
    llvm::Expected<PlannerAnswer> answer = runPlanner(planner, exported->model, *settings.limits);
    if (!answer) {
      diags.error(llvm::toString(answer.takeError()));
      return std::nullopt;
    }
    if (settings.limits->reached())
      return PlanningResult();

    std::optional<Documents> documents = findDocuments(answer->text);
    if (!documents)
      return reject({{}, "it cannot be read"});
    if (documents->saysUnsolvable)
      return PlanningResult{Verdict::Unsolvable, {}};
    if (documents->plans.empty()) {
      if (!answer->failure.empty())
        failure = "the planner " + answer->failure + " and gave no plan";
      return PlanningResult();
    }
    PlanReading reading = readPlan(documents->plans.back(), exported->model, diags);
    if (!reading.plan && !reading.misfit)
      return reject({{}, "it cannot be read"});
    Check check = exported->decode(reading, problem, settings);
    if (check.verdict == Verdict::Unsolvable)
      return reject(check.fault);
    return PlanningResult{check.verdict, std::move(*reading.plan)};
  }

  std::string failure;

private:
  /// Without a plan block the text may be any log, so nothing in it is an error.
  std::optional<Documents> findDocuments(StringRef output) {
    std::optional<StringRef> text = decodeText(copyToBuffer(output, "<planner output>"), diags);
    llvm::raw_null_ostream nowhere;
    Diagnostics quiet(nowhere);
    Documents documents;
    bool hasBlock = text && text->contains("==>");
    if (!text || (!splitDocuments(*text, documents, hasBlock ? diags : quiet) && hasBlock &&
                  documents.plans.empty()))
      return std::nullopt;
    return documents;
  }

  std::nullopt_t reject(const Fault &fault) {
    diags.error(fault.range, "the planner returned a wrong plan: " + fault.message);
    return std::nullopt;
  }

  const ExternalPlanner &planner;
  SearchSettings settings;
  Diagnostics &diags;
};

} // namespace

std::optional<RepairResult> repairWithPlanner(const Situation &situation,
                                              const RepairOptions &options,
                                              const ExternalPlanner &planner, Diagnostics &diags) {
  RepairResult result;
  result.assessment = situation.assessment();
  if (result.assessment.misfit)
    return result;
  if (options.strategy == Strategy::Auto && result.assessment.problemClass <= 2)
    return repairPlan(situation, options);

  result.verdict = Verdict::Unsolvable;
  std::string failure;
  for (RepairKind kind : kindsOf(options.strategy)) {
    RepairSpace space(situation, kind, options.commitments);
    Attempt attempt(planner, options.search, diags);
    std::optional<PlanningResult> solved = attempt.solve(space.model);
    if (!solved)
      return std::nullopt;
    if (solved->verdict != Verdict::Unsolvable || !space.isComplete())
      result.verdict = solved->verdict == Verdict::Solved ? Verdict::Solved : Verdict::Limit;
    if (options.search.limits->reached() && result.verdict != Verdict::Solved)
      return result;
    failure = attempt.failure.empty() ? failure : attempt.failure;
    if (result.verdict != Verdict::Solved)
      continue;
    result.kind = kind;
    result.plan = space.decode(solved->plan);
    result.distance = comparePlans(situation.plan, result.plan, situation.executed()).distance();
    std::optional<Fault> fault =
        explain(situation.withPlan(result.plan), checkRepair(situation, result.plan, kind));
    if (!fault)
      return result;
    failure = "internal error: the decoded plan is no repair: " + fault->message;
    break;
  }
  if (!failure.empty()) {
    diags.error(failure);
    return std::nullopt;
  }
  if (result.verdict == Verdict::Limit)
    diags.note({}, "the planner ended without a plan");
  return result;
}

} // namespace hddl
