// Long stories of orders that come, go and overtake each other, in a model full of equal tasks and
// of methods without actions. There "what is past, and which task is this" is hardest to tell.
//
// A run repairs in its window. At every step it must agree with a copy that is read from its texts,
// with a twin that has lived beside it and is saved and loaded now and then, and with the tools.
#include "TestSupport.h"

#include "Execution/Edits.h"
#include "Frontend/ModelBuilder.h"
#include "Session/Run.h"
#include "Support/Random.h"

#include <map>

namespace hddl::test {
namespace {

constexpr const char *Domain = R"(
(define (domain kitchen) (:types pot) (:constants a b - pot)
  (:predicates (hot ?x - pot) (clean ?x - pot))
  (:task brew :parameters (?x - pot)) (:task tidy :parameters (?x - pot))
  (:task serve :parameters (?x - pot)) (:task party :parameters ()) (:task round :parameters ())
  (:method usual :parameters (?x - pot) :task (brew ?x) :ordered-subtasks (and (boil ?x) (steep ?x)))
  (:method cold :parameters (?x - pot) :task (brew ?x) :ordered-subtasks (and (soak ?x) (soak ?x) (soak ?x)))
  (:method already :parameters (?x - pot) :task (tidy ?x) :precondition (clean ?x))
  (:method wiping :parameters (?x - pot) :task (tidy ?x) :precondition (not (clean ?x)) :subtasks (wipe ?x))
  (:method anyhow :parameters (?x - pot) :task (serve ?x) :subtasks (and (brew ?x) (tidy a)))
  (:method in-turn :task (party) :ordered-subtasks (and (tidy b) (brew a) (tidy b) (brew b) (tidy a)))
  (:method loosely :task (round) :subtasks (and (t1 (tidy a)) (t2 (brew a)) (t3 (tidy a)) (t4 (brew b)))
    :ordering (< t1 t2))
  (:action boil :parameters (?x - pot) :effect (hot ?x))
  (:action steep :parameters (?x - pot) :precondition (hot ?x) :effect (not (hot ?x)))
  (:action soak :parameters (?x - pot))
  (:action wipe :parameters (?x - pot) :effect (clean ?x)))
)";

using Counts = std::map<std::string, unsigned>;

class LongStory {
public:
  LongStory(uint64_t seed, Counts &seen) : seed(seed), random(seed), seen(seen) {}

  void run() {
    modelText = Domain + randomProblem();
    model = reader.read(modelText).model;
    live = std::make_unique<Run>(model, model, Execution{"story"}, solve(model).plan);
    live->shortPast = 0;
    readTexts();
    twin = load();
    bool forgets = random.below(4) == 0;
    for (unsigned step = 0;
         step < 200 && live->executedCount() < 50 && !testing::Test::HasFailure(); ++step) {
      SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + modelText + text);
      std::set<uint32_t> unexecuted = unexecutedTasks();
      uint64_t executed = live->executedCount();
      takeStep(forgets);
      readTexts();
      compareAll();
      if (live->executedCount() == executed)
        expectStillUnexecuted(unexecuted);
    }
    seen["runs of 50 actions"] += live->executedCount() >= 50 ? 1 : 0;
  }

private:
  std::string pick(std::initializer_list<const char *> all) {
    return all.begin()[random.below(all.size())];
  }
  std::string randomTask() {
    return pick({"(brew a)", "(brew a)", "(brew b)", "(tidy a)", "(tidy a)", "(tidy b)",
                 "(serve a)", "(serve b)", "(party)", "(round)", "(boil a)"});
  }

  /// A tenth of them have a plan of 50 actions from the start. The others grow to that.
  std::string randomProblem() {
    unsigned count = seed % 10 == 0 ? 30 : 1 + random.below(4);
    bool isChain = count > 4 || random.below(2) == 0;
    std::string tasks, orderings;
    for (unsigned index = 0; index < count; ++index) {
      tasks += "(t" + std::to_string(index) + " " + randomTask() + ")";
      if (index != 0 && (isChain || random.below(3) == 0))
        orderings += "(< t" + std::to_string(index - 1) + " t" + std::to_string(index) + ")";
    }
    return "(define (problem p) (:htn :subtasks (and " + tasks + ") :ordering (and " + orderings +
           ")) (:init (clean a) (clean b)))\n";
  }

  static std::string textOf(const Run &run) { return run.planText() + run.executionText(); }

  /// As the tools do.
  void readTexts() {
    text = textOf(*live);
    documents = splitText(text, "saved", reader.diags).value();
    situation.reset();
    tools = {.model = model};
    tools.execution =
        buildExecution(documents.definitions.front(), tools.model, reader.diags).value();
    applyEdits(tools.model, *tools.execution);
    addPlan(documents.plans.front(), tools, quiet);
    if (!tools.plan || tools.planMisfit || situation.emplace(tools.situation()).assessment().misfit)
      throw std::runtime_error("the tools refuse this:\n" + modelText + text);
  }

  /// From the texts of the live run, which the twin's equal.
  std::unique_ptr<Run> load() {
    Limits limits;
    std::unique_ptr<Run> loaded = Run::read(model, documents, {&limits}, quiet);
    if (!loaded)
      throw std::runtime_error("this cannot be loaded:\n" + modelText + text);
    loaded->shortPast = 0;
    return loaded;
  }

  void takeStep(bool forgets) {
    hasRederived = false;
    using enum ast::EventField;
    unsigned roll = random.below(20);
    if (live->tree().remaining().empty() && problemClass() != 4)
      roll = 0;
    if (roll < 4) {
      addTask();
    } else if (roll < 6) {
      report("cancellations", {Cancellation(), {{Target, randomTarget()}}});
    } else if (roll < 9) {
      report("disturbances", {Disturbance(),
                              {{Effect, pick({"(not (clean a))", "(not (clean b))", "(clean a)",
                                              "(and (not (hot a)) (not (hot b)))"})}}});
    } else if (roll == 9 && forgets) {
      for (std::unique_ptr<Run> *run : {&live, &twin})
        if (std::unique_ptr<Run> shorter = (*run)->withoutFinishedWork())
          *run = std::move(shorter), ++seen["forgotten"];
    } else if (roll == 10) {
      twin = load();
    } else if (roll < 14 || problemClass() > 2) {
      // Now and then the agent goes on although its plan is broken.
      random.below(5) == 0 ? advance() : repair();
    } else {
      advance();
    }
  }

  /// Mostly one of the latest tasks, by its number.
  std::string randomTarget() {
    const std::optional<InitialTasks> &tasks = tools.execution->initialTasks;
    size_t count = tasks ? tasks->size() : model.network.subtasks.size();
    return random.below(4) == 0 ? randomTask()
                                : std::to_string(count - random.below(std::min<size_t>(count, 5)));
  }

  void addTask() {
    using enum ast::EventField;
    unsigned where = random.below(5);
    Report order{NewTask{.isUnordered = where == 0}, {{Task, randomTask()}}};
    if (where == 1) {
      order.texts.emplace_back(Target, randomTarget());
    } else if (where == 2) {
      uint32_t next = order.kind.as<NewTask>()->before = live->nextInitialTask();
      EXPECT_EQ(twin->nextInitialTask(), next);
    }
    bool isInserted = where == 1 || where == 2;
    hasUnplannedInsertion |= isInserted;
    report(isInserted ? "tasks put before others" : "tasks added", order);
  }

  void report(const std::string &what, const Report &event) {
    auto tell = [&](Run &run) {
      llvm::raw_null_ostream nowhere;
      Diagnostics diags(nowhere);
      return run.report(event, diags);
    };
    bool isTaken = tell(*live);
    EXPECT_EQ(tell(*twin), isTaken);
    seen[what] += isTaken ? 1 : 0;
  }

  void advance() {
    for (unsigned left = 1 + random.below(4); left > 0 && !live->tree().remaining().empty();
         --left) {
      hasPassedNewTask |= hasUnplannedInsertion;
      bool isRefused = live->advance().has_value();
      EXPECT_EQ(twin->advance().has_value(), isRefused);
    }
  }

  unsigned problemClass() const { return situation->assessment().problemClass; }

  /// The labels of the tasks that are unexecuted under every reading.
  std::set<uint32_t> unexecutedTasks() const {
    std::set<uint32_t> result;
    for (auto [index, node] : llvm::enumerate(situation->plan.nodes))
      if (index != 0 && !node.isAction() && !situation->progress().mayBePast(index))
        result.insert(node.label);
    return result;
  }

  /// Only an action can make a task past. Else an order would count as done, and never be.
  void expectStillUnexecuted(const std::set<uint32_t> &before) const {
    for (auto [index, node] : llvm::enumerate(situation->plan.nodes))
      EXPECT_FALSE(before.contains(node.label) && situation->progress().isPast(index) &&
                   !hasRederived)
          << node.label << " in\n"
          << text;
  }

  void compareAll() {
    const std::optional<RootRecord> &record = tools.plan->record;
    ++seen["class " + std::to_string(problemClass())];
    seen["records"] += record ? 1 : 0;
    seen["records of the past"] += record && llvm::is_contained(record->isPast, true) ? 1 : 0;
    EXPECT_EQ(live->problemClass(), problemClass()) << text;
    for (std::unique_ptr<Run> copy = load(); Run * run : {twin.get(), copy.get()}) {
      EXPECT_EQ(run->problemClass(), problemClass()) << text;
      EXPECT_EQ(textOf(*run), text);
    }
  }

  /// It refuses to boil the second pot, and so leaves only the cold way.
  static llvm::Expected<std::optional<SimulatorReply>> veto(const SimulatorQuestion &question) {
    for (auto [index, action] : llvm::enumerate(question.actions))
      if (spell(question.model, question.tasks, action.task) == "(boil b)")
        return SimulatorReply{uint32_t(index), true};
    return SimulatorReply();
  }

  /// Calls `search` with a request that gives up after some milliseconds of counted work.
  template <typename Search> static auto briefly(RepairRequest request, Search search) {
    Limits limits;
    limits.setCancellation([&] { return limits.steps > 300'000; });
    request.search = {&limits};
    return search(request).value();
  }

  void repair() {
    using enum Strategy;
    const Situation &given = *situation;
    Strategy strategy = std::array{Auto,      Auto,      Auto,      ShopFixer,
                                   ShopFixer, ShopFixer, IPyHopper, IPyHopper}[random.below(8)];
    if (live->executedCount() < 10 && random.below(6) == 0)
      strategy = random.below(2) == 0 ? Replan : Rewrite;
    RepairRequest request{.strategies = {strategy}};
    if (strategy == IPyHopper && random.below(2) == 0)
      request.simulator = veto;
    SCOPED_TRACE(nameOf(strategy).str());

    auto repairOf = [&](Run &run) {
      return briefly(
          request, [&](const RepairRequest &own) { return run.repair(own, false, reader.diags); });
    };
    auto repairByTools = [&](const RepairRequest &own) {
      return makeRepair(given, own, reader.diags);
    };
    RunRepair result = repairOf(*live);
    EXPECT_EQ(repairOf(*twin).verdict, result.verdict);
    RepairResult byTools = briefly(request, repairByTools);
    EXPECT_TRUE(byTools.verdict == result.verdict || byTools.verdict == Verdict::Limit ||
                result.verdict == Verdict::Limit);
    if (strategy == Auto && given.assessment().problemClass <= 2)
      return;

    auto expectValid = [&](const std::string &repair, RepairKind kind) {
      EXPECT_EQ(messageOf(repairFault(given, reader.readPlan(repair, given.model), kind)), "")
          << repair;
    };
    if (byTools.verdict == Verdict::Solved)
      expectValid(test::textOf(given.model, byTools.plan), byTools.kind);
    if (result.verdict != Verdict::Solved)
      return;
    expectValid(live->planText(), result.kind);
    hasUnplannedInsertion = false;
    hasRederived = result.kind == RepairKind::Rederived;
    ++seen[request.simulator ? "simulated" : nameOf(strategy).str()];
    seen["restarts"] += result.restarted.empty() ? 0 : 1;
    if (strategy != ShopFixer)
      return;

    // A task without actions can be past before a repair, which so need not check it, and
    // unexecuted after it: if a new task that the agent has passed now precedes it, or if it was
    // past in just one reading.
    bool wasInDoubt =
        llvm::any_of(llvm::seq<NodeIndex>(given.plan.nodes.size()), [&](NodeIndex node) {
          return given.progress().mayBePast(node) != given.progress().isPast(node);
        });
    EXPECT_LE(live->problemClass(), hasPassedNewTask || wasInDoubt ? 3U : 2U) << textOf(*live);
    if (size_t distance = result.dropped.size() + result.added.size();
        distance != 0 && random.below(4) == 0) {
      request.minimizes = Minimize::Distance;
      RepairResult closest = briefly(request, repairByTools);
      EXPECT_LE(closest.lowerBound, distance);
      if (closest.verdict == Verdict::Solved)
        expectValid(test::textOf(given.model, closest.plan), closest.kind);
    }
  }

  uint64_t seed;
  Random random;
  Counts &seen;
  Reader reader;
  std::string modelText;
  Model model;
  std::unique_ptr<Run> live, twin;
  /// The latest step was a repair of kind 2, which may change the past.
  bool hasRederived = false;
  /// A task was put before another since the latest repair; and the agent once went on regardless.
  bool hasUnplannedInsertion = false, hasPassedNewTask = false;

  // The live run before the step at hand, as text and as the tools read that.
  llvm::raw_null_ostream nowhere;
  Diagnostics quiet{nowhere};
  std::string text;
  Documents documents;
  Inputs tools;
  std::optional<Situation> situation;
};

TEST(LongRunProperty, ARunItsCopyItsTwinAndTheToolsAgreeOnThePast) {
  Counts seen;
  const char *first = std::getenv("HDDL_PROPERTY_FIRST_SEED");
  uint64_t start = first ? std::strtoull(first, nullptr, 10) : 0, count = propertyCases(200);
  for (uint64_t seed = start; seed < start + count && !HasFailure(); ++seed)
    LongStory(seed, seen).run();
  EXPECT_GE(seen["runs of 50 actions"], count * 4 / 5);
  // Four kinds of report, four classes, six ways to repair, and five other counts.
  EXPECT_EQ(seen.size(), 19U);
  for (const auto &[what, times] : seen) {
    EXPECT_GT(times, 0U) << what;
    RecordProperty(what, static_cast<int>(times));
  }
}

} // namespace
} // namespace hddl::test
