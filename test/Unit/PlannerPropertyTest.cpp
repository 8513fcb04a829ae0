// The planner, the printer and the tree recovery against the oracle, on random models.
#include "Oracle.h"
#include "RandomModel.h"

#include "IR/Verifier.h"
#include "Search/TreeRecovery.h"
#include "Semantics/PlanCheck.h"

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

TEST(PlannerProperty, VerdictsMatchTheOracle) {
  std::map<Verdict, unsigned> seen;
  forRandomModels(1000, [&](const Model &model, Random &) {
    Oracle oracle(model);
    PlanningResult result = solve(model);
    ++seen[result.verdict];
    ASSERT_EQ(result.verdict, oracle.bestPlan() ? Verdict::Solved : Verdict::Unsolvable);
    if (result.verdict == Verdict::Solved) {
      EXPECT_EQ(messageOf(checkSolution(model, result.plan)), "");
      EXPECT_TRUE(oracle.applies(result.plan, 0));
    }
  });
  EXPECT_EQ(seen.size(), 2U);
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
      EXPECT_EQ(messageOf(checkSolution(model, recovery.plan)), "");
    }
  });
  EXPECT_EQ(seen.size(), 2U);
}

} // namespace
} // namespace hddl::test
