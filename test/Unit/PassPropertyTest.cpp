// Verdicts survive every pass and pipeline, and decoded plans solve the original model.
#include "InterleavingOracle.h"
#include "RandomModel.h"

#include "Target/PandaFormat.h"
#include "Toolkit/PassCatalog.h"
#include "Verify/PlanCheck.h"

namespace hddl::test {
namespace {

const Pass &passNamed(StringRef name) {
  return **llvm::find_if(allPasses(), [&](const Pass *pass) { return pass->name == name; });
}

PassManager passesOf(StringRef names) {
  PassManager passes;
  for (StringRef name : llvm::split(names, ' '))
    name == "panda" ? addPandaPasses(passes) : passes.add(passNamed(name));
  return passes;
}

/// Numbers are the one thing that a pass may refuse in a whole problem.
bool refusesNumbers(Model model, const PassManager &passes) {
  Reader reader;
  if (!model.hasNumbers || passes.run(model, reader.diags))
    return false;
  StringRef messages = reader.messages;
  EXPECT_TRUE(messages.contains("cannot be compiled to facts") ||
              messages.contains("--lower-numbers") || messages.contains("cost"))
      << reader.messages;
  return true;
}

/// Solves the transformed model by way of its text, as another planner would, and decodes.
std::optional<Plan> solveThrough(const Model &original, const PassManager &passes, Reader &reader,
                                 bool mustEnd = true) {
  Model model = original;
  std::optional<PlanMap> map = passes.run(model, reader.diags);
  if (!map)
    throw std::runtime_error(reader.messages);
  SCOPED_TRACE(textOf(model));
  Model exported = reader.read(textOf(model)).model;
  EXPECT_EQ(textOf(reader.read(textOf(exported)).model), textOf(exported));
  Limits limits;
  PlanningResult result =
      solveBriefly(exported, {.limits = &limits, .slice = mustEnd ? 100000U : 2000U}, mustEnd);
  if (result.verdict != Verdict::Solved)
    return std::nullopt;
  Plan decoded = map->decode(reader.readPlan(textOf(exported, result.plan), model), &original);
  decoded.labelRest(1);
  EXPECT_EQ(messageOf(solutionFault(original, decoded)), "");
  return decoded;
}

class PassProperty : public testing::TestWithParam<std::string> {};

TEST_P(PassProperty, KeepsTheVerdict) {
  PassManager passes = passesOf(GetParam());
  std::set<bool> seen;
  unsigned withNumbers = 0;
  for (uint64_t seed = 0; seed < propertyCases(250) && !HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random, {.hasNarrowParameters = seed % 4 != 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    Model model = reader.read(text).model;
    if (refusesNumbers(model, passes))
      continue;
    withNumbers += model.hasNumbers ? 1 : 0;
    Oracle oracle(model);
    std::optional<Plan> plan = solveThrough(model, passes, reader);
    ASSERT_EQ(plan.has_value(), oracle.bestPlan().has_value());
    EXPECT_TRUE(!plan || oracle.applies(*plan, 0));
    seen.insert(plan.has_value());
  }
  EXPECT_EQ(seen.size(), 2U);
  EXPECT_GT(withNumbers, 10U);
  RecordProperty("with numbers", static_cast<int>(withNumbers));
}

TEST_P(PassProperty, KeepsTheVerdictUnderPartialOrder) {
  if (StringRef(GetParam()).contains("infer") || GetParam() == "linearize")
    GTEST_SKIP() << "the one refuses, and the other may lose solutions";
  PassManager passes = passesOf(GetParam());
  for (uint64_t seed = 0, cases = 0; cases < propertyCases(60) && !HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random, {.allowsPartialOrder = true,
                                            .hasNarrowParameters = seed % 2 == 0,
                                            .allowsRecursion = seed % 5 == 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    Model model = reader.read(text).model;
    InterleavingOracle::Answer answer = InterleavingOracle(model).solve("2");
    if (!model.firstPartialOrder() || !answer.isExact || refusesNumbers(model, passes))
      continue;
    ++cases;
    EXPECT_EQ(solveThrough(model, passes, reader, answer.best.has_value()).has_value(),
              answer.best.has_value());
  }
}

/// Users run a pass on a domain, and then plan any problem with the result.
TEST_P(PassProperty, OnADomainAloneItRefusesOrKeepsEveryVerdict) {
  PassManager passes = passesOf(GetParam());
  for (uint64_t seed = 0; seed < propertyCases(100) && !HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random, {.hasNarrowParameters = true});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    size_t problemStart = text.find("(define (problem");
    Model domain = reader.read(text.substr(0, problemStart)).model;
    if (!passes.run(domain, reader.diags)) {
      StringRef messages = reader.messages;
      EXPECT_TRUE(messages.contains(" problem") || messages.contains("--lower-numbers"))
          << reader.messages;
      continue;
    }
    Model original = reader.read(text).model;
    EXPECT_EQ(solve(reader.read(textOf(domain) + text.substr(problemStart)).model).verdict,
              Oracle(original).bestPlan() ? Verdict::Solved : Verdict::Unsolvable);
  }
}

std::vector<std::string> pipelines() {
  std::vector<std::string> all = {"panda", "portable ground", "ground portable",
                                  "infer-preconditions portable portable"};
  for (const Pass *pass : allPasses())
    all.push_back(pass->name.str());
  return all;
}

INSTANTIATE_TEST_SUITE_P(Each, PassProperty, testing::ValuesIn(pipelines()), [](const auto &info) {
  std::string name = info.param;
  std::replace_if(name.begin(), name.end(), [](char c) { return !llvm::isAlpha(c); }, '_');
  return name;
});

TEST(PartialOrderProperty, PlansOfALinearizationSolveTheOriginal) {
  unsigned solved = 0;
  for (uint64_t seed = 0; seed < propertyCases(300) && !HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random, {.allowsPartialOrder = true});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    Model model = reader.read(text).model;
    for (StringRef first : {"normalize", "ground"}) {
      PassManager passes;
      passes.add(passNamed(first));
      passes.add(passNamed("linearize"));
      solved += solveThrough(model, passes, reader) ? 1 : 0;
    }
  }
  EXPECT_GT(solved, 50U);
}

} // namespace
} // namespace hddl::test
