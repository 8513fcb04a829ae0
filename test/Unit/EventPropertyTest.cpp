// Random sequences of events, with repairs between them. A run must agree with the oracle, with the
// tools on its own texts, and with a twin that is saved and loaded at every step.
#include "InterleavingOracle.h"
#include "RandomEvents.h"

#include "Frontend/ModelBuilder.h"
#include "Repair/Minimal/Minimizer.h"
#include "Repair/RepairSpace.h"
#include "llvm/Support/SaveAndRestore.h"

namespace hddl::test {
namespace {

using Answer = InterleavingOracle::Answer;
using Counts = std::map<std::string, unsigned>;

/// A run's texts, as the tools read them and as the oracle does.
struct Snapshot {
  Snapshot(Reader &reader, const std::string &modelText, const Run &run)
      : text(modelText + run.planText() + run.executionText()), given(reader.read(text)),
        model(reader.read(modelText).model) {
    Documents documents = splitText(run.executionText(), "execution", reader.diags).value();
    execution = buildExecution(documents.definitions.front(), model, reader.diags).value();
  }

  /// How many edits of the tasks the plan knows, going by the network that it was found to fit.
  size_t knownEdits() const {
    std::set<uint32_t> places, planned;
    for (const TaskCall &subtask : model.network.subtasks)
      places.insert(subtask.number);
    for (const TaskCall &subtask : given.model.method(given.plan->nodes[0].method).subtasks)
      planned.insert(subtask.number);
    size_t edits = 0, known = 0;
    for (const Event &event : execution.events) {
      if (!event.editsTasks())
        continue;
      if (!places.insert(event.editedTask()).second)
        places.erase(event.editedTask());
      known = (++edits, places == planned) ? edits : known;
    }
    return known;
  }

  Answer ask(Strategy strategy, InterleavingOracle::Measure measure) const {
    InterleavingOracle oracle(model, &*given.plan, &execution);
    oracle.knownEdits = knownEdits();
    oracle.measure = measure;
    return oracle.solveAny(kindsOf(strategy));
  }

  /// By way of text.
  void expectRepair(Reader &reader, const std::string &repair, RepairKind kind) const {
    Plan read = reader.readPlan(repair, given.model);
    EXPECT_EQ(messageOf(repairFault(given.situation(), read, kind)), "") << repair;
    EXPECT_TRUE(InterleavingOracle(model, &*given.plan, &execution).applies(read, None)) << repair;
  }

  std::string text;
  Inputs given;
  Model model;
  Execution execution;
};

std::string actionsOf(const std::string &planText) {
  return planText.substr(0, planText.find("root"));
}

class Story {
public:
  Story(uint64_t seed, Counts &seen) : seed(seed), random(seed), seen(seen) {}

  void run() {
    ModelShape shape{.allowsPartialOrder = seed % 2 == 0,
                     .allowsRecursion = seed % 8 == 1,
                     .hasSwitches = seed % 3 == 0};
    modelText = randomModel(random, shape);
    model = reader.read(modelText).model;
    std::optional<Plan> plan = randomSolution(model, seed);
    if (!plan || plan->actions.size() > 7)
      return;
    live = std::make_unique<Run>(model, model, Execution{"story"}, std::move(*plan));
    live->shortPast = random.below(2) == 0 ? 0 : tuning::ShortPast;
    reload(*live);
    bool forgets = random.below(3) == 0;
    for (unsigned step = 0; step < 8 && !testing::Test::HasFailure(); ++step) {
      advance();
      report();
      if (forgets && random.below(2) == 0)
        forget();
      if (random.below(5) != 0 && !repair() && random.below(2) == 0)
        return;
      if (live->tree().remaining().size() > 8 || live->whole().plan.children(0).size() > 5)
        return;
    }
  }

private:
  void reload(const Run &from) {
    Limits limits;
    Diagnostics diags(reader.stream);
    Documents documents = splitText(from.planText() + from.executionText(), "saved", diags).value();
    std::unique_ptr<Run> loaded = Run::read(model, documents, {&limits}, diags);
    if (!loaded)
      throw std::runtime_error(reader.messages + modelText + from.planText() +
                               from.executionText());
    twin = std::move(loaded);
    twin->shortPast = live->shortPast;
    EXPECT_EQ(twin->planText(), live->planText()) << modelText << live->executionText();
    EXPECT_EQ(twin->executionText(), live->executionText());
    EXPECT_EQ(factsOf(*twin), factsOf(*live));
  }

  static std::string factsOf(Run &run) {
    FactTable state = run.state();
    std::string text;
    for (FactId fact : state.ids())
      text += spell(run.model(), state, fact);
    for (Valuation values = run.values(); FunctionValueId term : values.terms.ids())
      text += spell(run.model(), values, term) + values.numbers[term].str();
    return text;
  }

  void advance() {
    for (unsigned left = random.below(3); left > 0 && !live->tree().remaining().empty(); --left) {
      bool isRefused = live->advance().has_value();
      EXPECT_EQ(twin->advance().has_value(), isRefused);
      if (isRefused && random.below(2) == 0) {
        bool isForced = live->advanceAnyway().has_value();
        EXPECT_EQ(twin->advanceAnyway().has_value(), isForced);
        seen["forced"] += isForced ? 1 : 0;
      }
      reload(*twin);
    }
  }

  void report() {
    RandomReport report = randomReport(random, *live);
    const auto *event = std::get_if<Report>(&report);
    auto tell = [&](Run &run) {
      llvm::raw_null_ostream nowhere;
      Diagnostics diags(nowhere);
      return event ? run.report(*event, diags) : run.observe(std::get<std::string>(report), diags);
    };
    std::string before = live->executionText();
    bool isTaken = tell(*live);
    EXPECT_EQ(tell(*twin), isTaken);
    EXPECT_EQ(live->executionText() != before, isTaken);
    seen["report " + (event ? Event(0, event->kind).keyword().str() : "")] += isTaken ? 1 : 0;
    reload(*twin);
  }

  void forget() {
    std::string state = factsOf(*live);
    uint64_t executed = live->executedCount(), remaining = live->tree().remaining().size();
    for (std::unique_ptr<Run> *run : {&live, &twin})
      if (std::unique_ptr<Run> shorter = (*run)->withoutFinishedWork())
        *run = std::move(shorter), ++seen["forgotten"];
    EXPECT_EQ(factsOf(*live), state);
    EXPECT_EQ(live->executedCount(), executed);
    EXPECT_EQ(live->tree().remaining().size(), remaining);
    reload(*twin);
  }

  unsigned checkClass(const Snapshot &now) {
    const Inputs &given = now.given;
    EXPECT_EQ(messageOf(given.planMisfit), "");
    Assessment assessment = given.situation().assessment();
    EXPECT_FALSE(assessment.misfit);
    unsigned found = assessment.problemClass;
    EXPECT_EQ(live->problemClass(), found);
    EXPECT_EQ(twin->problemClass(), found);
    InterleavingOracle oracle(now.model, &*given.plan, &now.execution);
    EXPECT_EQ(found == 4, given.plan->isOutdated() || !oracle.applies(*given.plan, None));
    EXPECT_TRUE(found > 2 || (found == 1) == oracle.isAsPredicted());
    ++seen["class " + std::to_string(found)];
    return found;
  }

  /// The compiled problem, by way of text, as another planner would get it.
  void checkSpace(const Snapshot &now, RepairKind kind, const Answer &answer) {
    Situation situation = now.given.situation();
    RepairSpace space(situation, kind);
    Model exported = reader.read(textOf(space.model)).model;
    Limits limits;
    PlanningResult solved = solveBriefly(exported, {.limits = &limits, .slice = 500}, true);
    ASSERT_EQ(solved.verdict, answer.best ? Verdict::Solved : Verdict::Unsolvable);
    if (answer.best)
      now.expectRepair(reader,
                       textOf(now.given.model, space.decode(reader.readPlan(
                                                   textOf(exported, solved.plan), space.model))),
                       kind);
  }

  bool repair() {
    Snapshot now(reader, modelText, *live);
    auto strategy = static_cast<Strategy>(random.below(2) == 0 ? 0 : random.below(5));
    bool minimizes = random.below(3) == 0;
    SCOPED_TRACE("seed " + std::to_string(seed) + " " + nameOf(strategy).str() + "\n" + now.text);
    bool staysAsItIs = checkClass(now) <= 2 && strategy == Strategy::Auto;
    Answer answer = now.ask(strategy, minimizes ? InterleavingOracle::Measure::Distance
                                                : InterleavingOracle::Measure::Nothing);
    // Only where the oracle has an answer must a search end.
    if (!answer.isExact && (!answer.best || minimizes))
      return false;
    if (answer.isExact && strategy != Strategy::Auto)
      checkSpace(now, kindsOf(strategy).front(), answer);

    Limits limits;
    RepairRequest request{.strategies = {strategy},
                          .search = {&limits},
                          .minimizes = minimizes ? Minimize::Distance : Minimize::Nothing};
    std::string before = live->planText();
    RunRepair result = live->repair(request, false, reader.diags).value();
    EXPECT_EQ(twin->repair(request, false, reader.diags).value().verdict, result.verdict);
    reload(*twin);
    size_t distance = result.dropped.size() + result.added.size();
    if (staysAsItIs) {
      EXPECT_EQ(live->planText(), before);
      return true;
    }
    EXPECT_EQ(result.verdict, answer.best ? Verdict::Solved : Verdict::Unsolvable);
    ++seen[nameOf(strategy).str() + (answer.best ? " yes" : " no")];
    if (result.verdict != Verdict::Solved)
      return false;
    now.expectRepair(reader, live->planText(), result.kind);
    EXPECT_EQ(distance,
              comparePlans(*now.given.plan, reader.readPlan(live->planText(), now.given.model),
                           now.execution.executed)
                  .distance());
    EXPECT_TRUE(!minimizes || (result.isOptimal && distance == answer.best)) << distance;
    if (live->shortPast != 0) {
      RepairResult tools = makeRepair(now.given.situation(), request, reader.diags).value();
      EXPECT_EQ(actionsOf(textOf(now.given.model, tools.plan)), actionsOf(live->planText()));
    }
    return true;
  }

  uint64_t seed;
  Random random;
  Counts &seen;
  Reader reader;
  std::string modelText;
  Model model;
  std::unique_ptr<Run> live, twin;
};

TEST(EventProperty, RunsAgreeWithTheOracleTheToolsAndTheirSavedTwins) {
  Counts seen;
  for (uint64_t seed = 0; seed < propertyCases(1200) && !HasFailure(); ++seed) {
    // In every other story all bans become tables.
    llvm::SaveAndRestore listed(tuning::MaxListedBans, seed % 2 * tuning::MaxListedBans);
    Story(seed, seen).run();
  }
  // Ten kinds of report, four classes, five strategies with and without a repair, and two calls.
  EXPECT_EQ(seen.size(), 26U);
  for (const auto &[what, count] : seen) {
    EXPECT_GT(count, 0U) << what;
    RecordProperty(what, static_cast<int>(count));
  }
}

} // namespace
} // namespace hddl::test
