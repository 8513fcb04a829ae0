// Every strategy against the oracle, on random models.
#include "Oracle.h"
#include "RandomModel.h"

#include "Repair/Minimal/Cheapest.h"
#include "Repair/Minimal/LiftedDistance.h"
#include "Repair/Minimal/Minimizer.h"
#include "Repair/RepairSpace.h"

namespace hddl::test {
namespace {

RepairResult repair(const RepairCase &given, Strategy strategy) {
  Limits limits;
  return repairPlan(
      given.situation(),
      {strategy, {.limits = &limits, .slice = given.text.size() % 2 == 0 ? 5U : 100000U}, {}});
}

std::string faultOf(const RepairCase &given, const Plan &repaired, RepairKind kind) {
  return messageOf(repairFault(given.situation(), repaired, kind));
}

void expectValid(const RepairCase &given, const Plan &repaired, RepairKind kind) {
  SCOPED_TRACE(textOf(given.model, repaired));
  Reader reader;
  Inputs readBack = reader.read(textOf(given.model) + textOf(given.model, repaired));
  ASSERT_EQ(messageOf(readBack.planMisfit), "");
  EXPECT_EQ(faultOf(given, readBack.plan.value_or(Plan()), kind), "");
  for (auto [index, node] : llvm::enumerate(repaired.nodes))
    if (node.restart != None) {
      EXPECT_EQ(node.label, given.plan.nodes.at(index).label) << "a restarted task keeps its id";
    }
  uint32_t methodsFrom = kind == RepairKind::Rederived  ? 0
                         : kind == RepairKind::Runnable ? None
                                                        : given.execution.executed;
  EXPECT_TRUE(Oracle(given.model, &given.plan, &given.execution).applies(repaired, methodsFrom));

  // The paper's theorems: kind 3 lies within kind 4, and holds all that kinds 2 and 4 share.
  bool isRunnable = faultOf(given, repaired, RepairKind::Runnable).empty();
  bool isApplicable = faultOf(given, repaired, RepairKind::Applicable).empty();
  EXPECT_TRUE(!isApplicable || isRunnable);
  EXPECT_TRUE(isApplicable || !isRunnable ||
              !faultOf(given, repaired, RepairKind::Rederived).empty());
}

void checkAllStrategies(const RepairCase &given, std::map<std::string, unsigned> &seen) {
  Oracle oracle(given.model, &given.plan, &given.execution);
  std::map<RepairKind, bool> exists;
  for (RepairKind kind : AllRepairKinds) {
    SCOPED_TRACE("the space of kind " + nameOf(kind).str());
    exists[kind] = oracle.bestRepair(nameOf(kind)).has_value();
    ++seen[nameOf(kind).str() + (exists[kind] ? " yes" : " no")];

    // By way of text, as another planner would get it.
    Situation situation = given.situation();
    RepairSpace space(situation, kind);
    Reader reader;
    Model exported = reader.read(textOf(space.model)).model;
    PlanningResult solved = solve(exported);
    ASSERT_EQ(solved.verdict == Verdict::Solved, exists[kind]);
    if (!exists[kind])
      continue;
    expectValid(given, space.decode(reader.readPlan(textOf(exported, solved.plan), space.model)),
                kind);
  }

  for (Strategy strategy : {Strategy::Auto, Strategy::Rewrite, Strategy::ShopFixer,
                            Strategy::IPyHopper, Strategy::Replan}) {
    SCOPED_TRACE(nameOf(strategy).str());
    RepairResult result = repair(given, strategy);
    ASSERT_FALSE(result.assessment.misfit);
    bool isRepairable =
        llvm::any_of(kindsOf(strategy), [&](RepairKind kind) { return exists[kind]; });
    ASSERT_EQ(result.verdict, isRepairable ? Verdict::Solved : Verdict::Unsolvable);
    if (given.execution.eventCount() == 1) {
      EXPECT_EQ(result.assessment.problemClass, oracle.problemClass());
    }
    if (isRepairable)
      expectValid(given, result.plan, result.kind);
    if (strategy == Strategy::Auto && result.assessment.problemClass <= 2) {
      EXPECT_EQ(textOf(given.model, result.plan), textOf(given.model, given.plan));
    }
  }
}

TEST(RepairProperty, VerdictsMatchTheOracleAndRepairsVerify) {
  std::map<std::string, unsigned> seen;
  uint64_t cases = 0;
  for (uint64_t seed = 0; cases < propertyCases(600) && !HasFailure(); ++seed) {
    Reader reader;
    Random random(~seed);
    // A repair of any strategy is disturbed again, which brings in plans with restarts.
    for (std::optional<RepairCase> given = randomRepairCase(reader, seed);
         given && !HasFailure();) {
      SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + given->text);
      checkAllStrategies(*given, seen);
      ++cases;
      RepairResult first = repair(*given, static_cast<Strategy>(random.below(5)));
      if (first.verdict != Verdict::Solved || first.distance == 0 ||
          first.plan.actions.size() > 14 || given->execution.observed)
        break;
      given = disturbFurther(reader, random, given->model, first.plan, given->execution);
    }
  }
  EXPECT_EQ(seen.size(), 8U) << "each kind must be seen both with and without a repair";
  for (const auto &[what, count] : seen)
    RecordProperty(what, static_cast<int>(count));
}

TEST(RepairProperty, TheProvedMinimumIsTheOraclesAndCommitmentsAreKept) {
  uint64_t cases = 0, blocked = 0;
  for (uint64_t seed = 0; cases < propertyCases(900) && !HasFailure(); ++seed) {
    Reader reader;
    std::optional<RepairCase> given = randomRepairCase(reader, seed);
    if (!given || given->plan.actions.size() > given->execution.executed + 6)
      continue;
    ++cases;
    Random random(seed);
    Limits limits;
    RepairOptions options{
        static_cast<Strategy>(random.below(2) == 0 ? 0 : random.below(5)), {&limits}, {}};
    for (uint32_t position = given->execution.executed; position < given->plan.actions.size();
         ++position)
      if (random.below(4) == 0)
        options.commitments.push_back(position);
    SCOPED_TRACE("seed " + std::to_string(seed) + " " + nameOf(options.strategy).str() + "\n" +
                 given->text);

    Oracle oracle(given->model, &given->plan, &given->execution);
    oracle.measure = Oracle::Measure::Distance;
    oracle.commitments = options.commitments;
    std::optional<double> least;
    for (RepairKind kind : kindsOf(options.strategy))
      if (std::optional<double> distance = oracle.bestRepair(nameOf(kind)))
        least = std::min(*distance, least.value_or(*distance));

    RepairResult result =
        minimizeRepair(given->situation(), options, repairPlan(given->situation(), options),
                       [](const RepairResult &) {});
    blocked += result.isBlockedByCommitments ? 1 : 0;
    ASSERT_EQ(result.verdict == Verdict::Solved ? std::optional<double>(result.distance)
                                                : std::nullopt,
              least);
    if (!least)
      continue;
    EXPECT_TRUE(result.isOptimal());
    expectValid(*given, result.plan, result.kind);
    for (uint32_t position : options.commitments)
      EXPECT_TRUE(llvm::any_of(result.plan.actions, [&](const PlanAction &action) {
        return action.label == given->plan.actions[position].label;
      }));
  }
  EXPECT_GT(blocked, 0U);
}

/// Together with the ground search, a bound that is too low or a repair that is missed would pass.
TEST(RepairProperty, TheLiftedSearchAloneProvesTheOraclesDistance) {
  uint64_t cases = 0;
  for (uint64_t seed = 0; cases < propertyCases(600) && !HasFailure(); ++seed) {
    Reader reader;
    std::optional<RepairCase> given = randomRepairCase(reader, seed);
    if (!given || given->plan.actions.size() > given->execution.executed + 6)
      continue;
    ++cases;
    RepairKind kind = AllRepairKinds[seed % 4];
    SCOPED_TRACE("seed " + std::to_string(seed) + " " + nameOf(kind).str() + "\n" + given->text);
    Oracle oracle(given->model, &given->plan, &given->execution);
    oracle.measure = Oracle::Measure::Distance;
    std::optional<double> least = oracle.bestRepair(nameOf(kind));
    if (!least)
      continue;

    Limits limits;
    RepairOptions options{.search = {.limits = &limits, .slice = seed % 3 == 0 ? 50U : 1U}};
    Situation situation = given->situation();
    LiftedDistance search(situation, kind, options);
    // With no room to spare, the closest repair is missed if it is priced too high.
    size_t distance = static_cast<size_t>(*least) + (seed % 5 == 0 ? 3 : 1);
    for (Turn turn; turn.lowerBound < static_cast<double>(distance);) {
      turn = search.takeTurn({static_cast<double>(distance)});
      if (turn.plan) {
        expectValid(*given, *turn.plan, kind);
        distance = comparePlans(given->plan, *turn.plan, given->execution.executed).distance();
      }
      ASSERT_LE(std::min(turn.lowerBound, static_cast<double>(distance)), *least);
    }
    EXPECT_EQ(static_cast<double>(distance), *least);
  }
}

TEST(RepairProperty, TheProvedLeastCostIsTheOracles) {
  uint64_t cases = 0, improved = 0;
  for (uint64_t seed = 0; cases < propertyCases(900) && !HasFailure(); ++seed) {
    Reader reader;
    std::optional<RepairCase> given = randomRepairCase(reader, seed);
    if (!given)
      continue;
    ++cases;
    Random random(seed);
    Limits limits;
    RepairOptions options{static_cast<Strategy>(random.below(2) == 0 ? 0 : random.below(5)),
                          {.limits = &limits, .slice = 5U << random.below(12)}};
    SCOPED_TRACE("seed " + std::to_string(seed) + " " + nameOf(options.strategy).str() + "\n" +
                 given->text);

    Oracle oracle(given->model, &given->plan, &given->execution);
    oracle.measure = Oracle::Measure::Cost;
    std::optional<double> least;
    for (RepairKind kind : kindsOf(options.strategy))
      if (std::optional<double> cost = oracle.bestRepair(nameOf(kind)))
        least = std::min(*cost, least.value_or(*cost));

    unsigned announced = 0;
    RepairResult result =
        findCheapestRepair(given->situation(), options, repairPlan(given->situation(), options),
                           [&](const RepairResult &) { ++announced; });
    improved += announced > 1 ? 1 : 0;
    ASSERT_EQ(result.isCheapest ? std::optional(asMinimized(given->model, result.cost))
                                : std::nullopt,
              least);
    if (least)
      expectValid(*given, result.plan, result.kind);
  }
  EXPECT_GT(improved, 10U);
}

} // namespace
} // namespace hddl::test
