// The planner, the printer and the tree recovery against the oracle, on random models.
#include "Oracle.h"
#include "RandomModel.h"

#include "IR/Verifier.h"
#include "Passes/MetricCosts.h"
#include "Repair/Minimal/RemainderScorer.h"
#include "Search/Portfolio/Optimizer.h"
#include "Search/Portfolio/Shortener.h"
#include "Toolkit/TreeRecovery.h"
#include "Verify/PlanCheck.h"

namespace hddl::test {
namespace {

void forRandomModels(uint64_t count, function_ref<void(const Model &, Random &)> check) {
  for (uint64_t seed = 0; seed < propertyCases(count) && !testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    check(reader.read(text).model, random);
  }
}

void expectOraclesVerdicts(uint64_t count, ArrayRef<SearchSettings> variants) {
  std::set<Verdict> seen;
  forRandomModels(count, [&](const Model &model, Random &) {
    Oracle oracle(model);
    Verdict expected = oracle.bestPlan() ? Verdict::Solved : Verdict::Unsolvable;
    seen.insert(expected);
    for (const SearchSettings &settings : variants) {
      SCOPED_TRACE(settings.only.str());
      PlanningResult result = findPlan(PlanningTask(model), settings);
      ASSERT_EQ(result.verdict, expected);
      if (result.verdict == Verdict::Solved) {
        EXPECT_EQ(messageOf(solutionFault(model, result.plan)), "");
        EXPECT_TRUE(oracle.applies(result.plan, 0));
      }
    }
  });
  EXPECT_EQ(seen.size(), 2U);
}

/// Tiny slices bring in restarts and the search for dead ends.
TEST(PlannerProperty, EverySearchMatchesTheOracle) {
  Limits limits;
  std::vector<SearchSettings> variants = {{.limits = &limits}, {.limits = &limits, .slice = 5}};
  for (StringRef name : searchNames())
    if (!name.ends_with("progression") && name != "relaxed" && name != "thrift" &&
        name != "sat") // May not decide.
      variants.push_back({.limits = &limits, .slice = 5, .only = name});
  expectOraclesVerdicts(1000, variants);
}

/// It finds every plan, but can refute only a model whose trees have a bounded depth.
TEST(PlannerProperty, TheSatSearchAloneMatchesTheOracle) {
  std::map<Verdict, unsigned> seen;
  forRandomModels(1500, [&](const Model &model, Random &random) {
    if (model.hasNumbers)
      return;
    Oracle oracle(model);
    bool isSolvable = oracle.bestPlan().has_value();
    Limits limits;
    PlanningResult result = solveBriefly(
        model, {.limits = &limits, .slice = 5U << random.below(8), .only = "sat"}, isSolvable);
    ++seen[result.verdict];
    ASSERT_EQ(result.verdict == Verdict::Solved, isSolvable);
    if (isSolvable) {
      EXPECT_EQ(messageOf(solutionFault(model, result.plan)), "");
      EXPECT_TRUE(oracle.applies(result.plan, 0));
    }
  });
  EXPECT_GT(seen[Verdict::Solved], 10U);
  EXPECT_GT(seen[Verdict::Unsolvable], 10U);
}

TEST(PlannerProperty, AShortenedPlanIsASolutionThatCostsNoMore) {
  unsigned improved = 0;
  forRandomModels(1500, [&](const Model &model, Random &random) {
    Limits limits;
    SearchSettings settings{.limits = &limits, .seed = random.below(100), .only = "restarts"};
    PlanningResult first = findPlan(PlanningTask(model), settings);
    if (first.verdict != Verdict::Solved)
      return;
    Plan shortened = shortenPlan(model, first.plan, 1U << random.below(20), settings);
    EXPECT_EQ(messageOf(solutionFault(model, shortened)), "");
    EXPECT_TRUE(Oracle(model).applies(shortened, 0));
    if (model.hasNumbers && !pricedByMetric(model))
      return;
    RemainderScorer scorer(Situation(model, first.plan));
    Score before = scorer.scoreOf(first.plan), after = scorer.scoreOf(shortened);
    EXPECT_FALSE(scorer.isBetter(before, after));
    improved += scorer.isBetter(after, before) ? 1 : 0;
  });
  EXPECT_GT(improved, 10U);
}

TEST(PlannerProperty, ThreadsMatchTheOracle) {
  Limits limits;
  expectOraclesVerdicts(300, SearchSettings{.limits = &limits, .threads = 3, .slice = 5});
}

TEST(PlannerProperty, OptimalCostsMatchTheOracle) {
  unsigned improved = 0;
  forRandomModels(1000, [&](const Model &model, Random &random) {
    Oracle oracle(model);
    oracle.measure = Oracle::Measure::Cost;
    Limits limits;
    unsigned plans = 0;
    OptimalResult result =
        findOptimalPlan(model, {.limits = &limits, .slice = 5U << random.below(8)},
                        [&](OptimalResult &) { ++plans; });
    improved += plans > 1 ? 1 : 0;
    ASSERT_EQ(result.isOptimal ? std::optional(asMinimized(model, result.cost)) : std::nullopt,
              oracle.bestPlan());
    if (result.isOptimal) {
      EXPECT_EQ(messageOf(solutionFault(model, result.plan)), "");
    }
  });
  EXPECT_GT(improved, 10U);
}

TEST(PlannerProperty, PrintingReachesAFixedPointWithTheSameSolutions) {
  forRandomModels(300, [](const Model &model, Random &) {
    EXPECT_EQ(llvm::toString(verifyModel(model)), "");
    Reader reader;
    Model again = reader.read(textOf(model)).model;
    EXPECT_EQ(textOf(again), textOf(model));
    EXPECT_EQ(textOf(again, solve(again).plan), textOf(model, solve(model).plan));
  });
}

TEST(PlannerProperty, FlatPlansGetTheOraclesVerdict) {
  std::map<Verdict, unsigned> seen;
  forRandomModels(1000, [&](const Model &model, Random &random) {
    Plan flat = solve(model).plan;
    if (flat.actions.empty())
      return;
    flat.nodes.clear();
    if (random.below(2) == 0)
      flat.actions.erase(flat.actions.begin() + random.below(flat.actions.size()));
    Execution whole;
    whole.executed = flat.actions.size();
    Oracle oracle(model, &flat, &whole);
    oracle.measure = Oracle::Measure::Distance;
    bool isSolution = oracle.applies(flat, 0) && oracle.bestPlan() == 0.0;

    Limits limits;
    TreeRecovery recovery = recoverTree(model, flat, nullptr, {&limits});
    ++seen[recovery.verdict];
    ASSERT_EQ(recovery.verdict, isSolution ? Verdict::Solved : Verdict::Unsolvable);
    if (isSolution) {
      EXPECT_EQ(messageOf(solutionFault(model, recovery.plan)), "");
    }
  });
  EXPECT_EQ(seen.size(), 2U);
}

} // namespace
} // namespace hddl::test
