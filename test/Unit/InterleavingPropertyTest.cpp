// Planning and repair under partial order against the oracle, on random models.
#include "InterleavingOracle.h"
#include "RandomModel.h"

#include "Repair/Minimal/Minimizer.h"
#include "Repair/RepairSpace.h"
#include "Search/Portfolio/Optimizer.h"
#include "Toolkit/TreeRecovery.h"

namespace hddl::test {
namespace {

using Answer = InterleavingOracle::Answer;
using Measure = InterleavingOracle::Measure;

/// One model in four is recursive.
ModelShape shapeFor(uint64_t seed) {
  return {
      .allowsPartialOrder = true, .allowsRecursion = seed % 4 == 0, .hasSwitches = seed % 5 < 3};
}

/// Where the oracle has given up, only "unsolvable" can be shown wrong.
void expectVerdict(Verdict verdict, const Answer &answer) {
  if (answer.best || answer.isExact) {
    EXPECT_EQ(nameOf(verdict), nameOf(answer.best ? Verdict::Solved : Verdict::Unsolvable));
  }
}

TEST(InterleavingProperty, PlansAndLeastCostsAreTheOracles) {
  uint64_t cases = 0, interleavedOnly = 0, refuted = 0;
  for (uint64_t seed = 0; cases < propertyCases(600) && !HasFailure(); ++seed) {
    Reader reader;
    Random random(seed);
    ModelShape shape = shapeFor(seed);
    shape.hasNarrowParameters = seed % 3 == 0;
    std::string text = randomModel(random, shape);
    Model model = reader.read(text).model;
    if (!model.firstPartialOrder())
      continue;
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    InterleavingOracle oracle(model);
    oracle.measure = Measure::Cost;
    Answer answer = oracle.solve("2");
    cases += answer.isExact ? 1 : 0;
    Limits limits;
    SearchSettings settings{.limits = &limits, .slice = seed % 2 == 0 ? 50U : 2000U};
    for (StringRef only : {"", "progression", "ground-progression", "chosen-order"}) {
      SCOPED_TRACE(only.str());
      settings.only = only;
      // Progression finds any plan, but alone it may overlook that a recursion is in vain.
      bool mustEnd =
          only.empty() ? answer.best || answer.isExact : only != "chosen-order" && answer.best;
      PlanningResult result = solveBriefly(model, settings, mustEnd);
      if (mustEnd || result.verdict != Verdict::Limit)
        expectVerdict(result.verdict, answer);
      interleavedOnly += answer.best && result.verdict == Verdict::Limit ? 1 : 0;
      if (result.verdict == Verdict::Solved) {
        EXPECT_EQ(messageOf(solutionFault(model, result.plan)), "") << textOf(model, result.plan);
      }
    }
    settings.only = "relaxed";
    bool isRefuted = solveBriefly(model, settings, true).verdict == Verdict::Unsolvable;
    EXPECT_FALSE(isRefuted && answer.best);
    refuted += isRefuted ? 1 : 0;
    settings.only = {};
    if (!answer.best || !answer.isExact || shape.allowsRecursion)
      continue;
    OptimalResult best = findOptimalPlan(model, settings, [](OptimalResult &) {});
    EXPECT_TRUE(best.isOptimal);
    EXPECT_EQ(asMinimized(model, best.cost), answer.best);
    best.plan.nodes.clear();
    best.plan.labelRest(1);
    TreeRecovery recovered = recoverTree(model, best.plan, nullptr, settings);
    ASSERT_EQ(recovered.verdict, Verdict::Solved);
    EXPECT_EQ(messageOf(solutionFault(model, recovered.plan)), "");
  }
  EXPECT_GT(interleavedOnly, 0U);
  EXPECT_GT(refuted, 0U);
}

void expectValidInterleaving(const RepairCase &given, const Plan &repaired, RepairKind kind) {
  std::string text = textOf(given.model, repaired);
  SCOPED_TRACE("kind " + nameOf(kind).str() + "\n" + text);
  Reader reader;
  Plan readBack = reader.readPlan(text, given.model);
  EXPECT_EQ(messageOf(repairFault(given.situation(), readBack, kind)), "");
  EXPECT_TRUE(
      InterleavingOracle(given.model, &given.plan, &given.execution).applies(repaired, None));
}

/// By way of text, as another planner would get it.
void checkSpace(const RepairCase &given, RepairKind kind, const Answer &answer) {
  Situation situation = given.situation();
  RepairSpace space(situation, kind);
  Reader reader;
  Model exported = reader.read(textOf(space.model)).model;
  Limits limits;
  PlanningResult solved =
      solveBriefly(exported, {.limits = &limits, .slice = 500}, answer.best || answer.isExact);
  expectVerdict(solved.verdict, answer);
  if (solved.verdict == Verdict::Solved)
    expectValidInterleaving(
        given, space.decode(reader.readPlan(textOf(exported, solved.plan), space.model)), kind);
}

/// Returns the repair, if there is one.
std::optional<Plan> checkStrategy(const RepairCase &given, Strategy strategy,
                                  std::map<std::string, unsigned> &seen) {
  SCOPED_TRACE(nameOf(strategy).str());
  InterleavingOracle oracle(given.model, &given.plan, &given.execution);
  Answer answer = oracle.solveAny(kindsOf(strategy));
  if (strategy != Strategy::Auto)
    checkSpace(given, kindsOf(strategy).front(), answer);
  Limits limits;
  if (strategy == Strategy::Rewrite && answer.best) {
    PlanningTask task(given.model);
    task.earlier = &given.plan;
    task.execution = &given.execution;
    EXPECT_EQ(findPlan(task, {.limits = &limits, .only = "relaxed"}).verdict, Verdict::Limit);
  }
  RepairOptions options{strategy, {.limits = &limits, .slice = 500}};
  options.maxTurns = turnsFor(answer.best || answer.isExact);
  RepairResult result = repairPlan(given.situation(), options);
  EXPECT_FALSE(result.assessment.misfit);
  if (strategy == Strategy::Auto && result.assessment.problemClass <= 2) {
    EXPECT_EQ(textOf(given.model, result.plan), textOf(given.model, given.plan));
    return std::nullopt;
  }
  expectVerdict(result.verdict, answer);
  if (answer.isExact)
    ++seen[nameOf(strategy).str() + (answer.best ? " yes" : " no")];
  if (result.verdict != Verdict::Solved)
    return std::nullopt;
  expectValidInterleaving(given, result.plan, result.kind);
  return std::move(result.plan);
}

TEST(InterleavingProperty, VerdictsOfEachKindAreTheOracles) {
  std::map<std::string, unsigned> seen;
  uint64_t cases = 0;
  for (uint64_t seed = 0; cases < propertyCases(300) && !HasFailure(); ++seed) {
    Reader reader;
    Random random(~seed);
    // A repair is disturbed again, which brings in plans with restarts.
    for (std::optional<RepairCase> given = randomRepairCase(reader, seed, shapeFor(seed));
         given && !HasFailure();) {
      SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + given->text);
      ++cases;
      std::vector<std::optional<Plan>> repairs;
      for (Strategy strategy : {Strategy::Auto, Strategy::Rewrite, Strategy::ShopFixer,
                                Strategy::IPyHopper, Strategy::Replan})
        repairs.push_back(checkStrategy(*given, strategy, seen));
      const std::optional<Plan> &next = repairs[random.below(repairs.size())];
      if (!next || textOf(given->model, *next) == textOf(given->model, given->plan) ||
          next->actions.size() > 12 || given->execution.observed ||
          given->execution.eventCount() > 3)
        break;
      given = disturbFurther(reader, random, given->model, *next, given->execution);
    }
  }
  EXPECT_EQ(seen.size(), 10U) << "each strategy must be seen both with and without a repair";
  for (const auto &[what, count] : seen)
    RecordProperty(what, static_cast<int>(count));
}

TEST(InterleavingProperty, LeastDistancesAreTheOracles) {
  uint64_t cases = 0, reordered = 0;
  for (uint64_t seed = 0; cases < propertyCases(600) && !HasFailure(); ++seed) {
    Reader reader;
    std::optional<RepairCase> given = randomRepairCase(reader, seed, shapeFor(seed));
    if (!given || given->plan.actions.size() > given->execution.executed + 6)
      continue;
    Random random(seed);
    Limits limits;
    RepairOptions options{static_cast<Strategy>(random.below(2) == 0 ? 0 : random.below(5)),
                          {&limits}};
    for (uint32_t position = given->execution.executed; position < given->plan.actions.size();
         ++position)
      if (random.below(6) == 0)
        options.commitments.push_back(position);
    SCOPED_TRACE("seed " + std::to_string(seed) + " " + nameOf(options.strategy).str() + "\n" +
                 given->text);
    InterleavingOracle oracle(given->model, &given->plan, &given->execution);
    oracle.measure = Measure::Distance;
    oracle.commitments = options.commitments;
    Answer least = oracle.solveAny(kindsOf(options.strategy));
    if (!least.isExact)
      continue;
    ++cases;
    RepairResult result =
        minimizeRepair(given->situation(), options, repairPlan(given->situation(), options),
                       [](const RepairResult &) {});
    ASSERT_EQ(result.verdict == Verdict::Solved ? std::optional<double>(result.distance)
                                                : std::nullopt,
              least.best);
    if (!least.best)
      continue;
    EXPECT_TRUE(result.isOptimal());
    expectValidInterleaving(*given, result.plan, result.kind);
    reordered += result.distance == 0 && !llvm::equal(result.plan.actions, given->plan.actions,
                                                      [](const PlanAction &a, const PlanAction &b) {
                                                        return a.label == b.label;
                                                      });
  }
  EXPECT_GT(reordered, 0U);
}

} // namespace
} // namespace hddl::test
