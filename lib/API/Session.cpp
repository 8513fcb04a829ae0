// The public interface, over the same libraries as the tools.
#include "hddl/hddl.h"

#include "Execution/Failure.h"
#include "Frontend/ModelBuilder.h"
#include "IR/Printer.h"
#include "Repair/Commitments.h"
#include "Repair/Minimal/Minimizer.h"
#include "Search/Portfolio/Optimizer.h"
#include "Search/Portfolio/TreeRecovery.h"
#include "Support/TextInput.h"
#include "Toolkit/Load.h"
#include "Verify/TreeCheck.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {
namespace {

/// Owns texts for as long as the IR points into them, and turns errors into exceptions.
struct Sources {
  std::string messages;
  llvm::raw_string_ostream stream{messages};
  Diagnostics diags{stream};

  void check() const {
    if (diags.errorCount() != 0)
      throw InputError(messages);
  }

  void check(const std::optional<Fault> &fault) {
    if (fault)
      diags.error(*fault);
    check();
  }

  Documents split(const std::string &text, StringRef name) {
    Documents documents;
    if (auto decoded = decodeText(llvm::MemoryBuffer::getMemBufferCopy(text, name), diags))
      splitDocuments(*decoded, documents, diags);
    check();
    return documents;
  }
};

SearchSettings settingsFor(const Options &options, Limits &limits) {
  if (options.timeLimitSeconds > 0)
    limits.setTimeLimit(options.timeLimitSeconds);
  limits.setCancellation(options.isCancelled);
  return {&limits, options.threads, options.seed};
}

Outcome::Status statusOf(Verdict verdict, const Model &model) {
  if (verdict == Verdict::Solved)
    return Outcome::Status::Solved;
  return verdict == Verdict::Unsolvable && !model.mayLackSolutions ? Outcome::Status::Unsolvable
                                                                   : Outcome::Status::Stopped;
}

} // namespace

struct Problem::Data {
  Sources sources;
  Model model;

  void take(std::optional<Inputs> inputs) {
    if (inputs && requireTotalOrder(inputs->model, "planning", sources.diags))
      model = std::move(inputs->model);
    sources.check();
  }
};

Problem::Problem(std::shared_ptr<const Data> data) : data(std::move(data)) {}

Problem Problem::fromFiles(const std::vector<std::string> &paths) {
  auto data = std::make_shared<Data>();
  data->take(readInputs(paths, {}, data->sources.diags));
  return Problem(std::move(data));
}

Problem Problem::fromText(const std::string &text) {
  auto data = std::make_shared<Data>();
  data->take(buildInputs(data->sources.split(text, "<text>"), {}, data->sources.diags));
  return Problem(std::move(data));
}

const std::string &Problem::warnings() const { return data->sources.messages; }

struct Session::Data {
  explicit Data(const Problem &problem)
      : problem(problem), model(problem.data->model), types(model) {}

  void start(Plan fresh, std::unique_ptr<Sources> text) {
    plan = std::move(fresh);
    planSources = std::move(text);
    execution = {"session"};
    present.reset();
  }

  const Plan &requirePlan() const {
    if (!plan)
      throw InputError("the session has no plan yet");
    return *plan;
  }

  /// In the current state.
  Interpreter &now() {
    if (!present) {
      const Plan &current = requirePlan();
      present.emplace(model, types, &execution);
      present->world.restore(History(*present, current, execution).current());
    }
    return *present;
  }

  /// Each report is kept as its net change, so that an observation need not be the last event.
  void report(const std::string &section, const std::string &text) {
    const Plan &current = requirePlan();
    Sources sources;
    Documents documents =
        sources.split("(define (execution e) (:executed " + std::to_string(execution.executed) +
                          ") (" + section + "\n" + text + "\n))",
                      "<report>");
    if (documents.definitions.size() != 1 || !documents.plans.empty())
      throw InputError("the parentheses of the report do not match");
    size_t typeCount = model.types.size();
    std::optional<Execution> reported =
        buildExecution(documents.definitions.front(), model, sources.diags);
    present.reset();
    if (model.types.size() != typeCount)
      types = TypeIndex(model);
    sources.check();
    if (reported->eventCount() != 1)
      throw InputError("the parentheses of the report do not match");

    Execution extended = execution;
    llvm::append_range(extended.disturbances, reported->disturbances);
    extended.observed = std::move(reported->observed);
    Interpreter interpreter(model, types, &extended);
    History history(interpreter, current, extended);
    execution.disturbances.push_back(
        {{},
         execution.executed,
         {interpreter.world.netChange(history.expected(), history.current())}});
  }

  Problem problem;
  Model model; ///< A copy, since a report may name a new `either` type.
  TypeIndex types;
  std::unique_ptr<Sources> planSources;
  std::optional<Plan> plan;
  Execution execution;
  std::optional<Interpreter> present;
};

Session::Session(const Problem &problem) : data(std::make_unique<Data>(problem)) {}
Session::Session(Session &&) noexcept = default;
Session &Session::operator=(Session &&) noexcept = default;
Session::~Session() = default;

Outcome Session::plan(const Options &options) {
  Limits limits;
  SearchSettings settings = settingsFor(options, limits);
  OptimalResult result = options.optimize
                             ? findOptimalPlan(data->model, settings, [](OptimalResult &) {})
                             : OptimalResult{findPlan(PlanningTask(data->model), settings)};
  if (result.verdict == Verdict::Solved) {
    result.plan.labelRest(1);
    data->start(std::move(result.plan), nullptr);
  }
  return {statusOf(result.verdict, data->model), 0, result.isOptimal};
}

void Session::setPlan(const std::string &text) {
  auto sources = std::make_unique<Sources>();
  Documents documents = sources->split(text, "<plan>");
  if (documents.plans.size() != 1)
    throw InputError("expected one plan, found " + std::to_string(documents.plans.size()));
  PlanReading reading = readPlan(documents.plans.front(), data->model, sources->diags);
  sources->check(reading.plan ? checkTree(data->model, data->types, *reading.plan)
                              : reading.misfit);
  if (reading.plan->isFlat()) {
    Limits none;
    TreeRecovery recovery = recoverTree(data->model, *reading.plan, nullptr, {&none});
    sources->check(recovery.verdict == Verdict::Solved ? std::nullopt
                                                       : std::optional(recovery.fault));
    reading.plan = std::move(recovery.plan);
  }
  sources->check(checkSolution(data->model, *reading.plan));
  data->start(std::move(*reading.plan), std::move(sources));
}

size_t Session::executedCount() const { return data->execution.executed; }

size_t Session::remainingCount() const {
  return data->plan ? data->plan->actions.size() - executedCount() : 0;
}

Action Session::remaining(size_t index) const {
  if (index >= remainingCount())
    throw InputError("only " + counted(remainingCount(), "action") + " remain");
  const Plan &current = *data->plan;
  const PlanAction &action = current.actions[executedCount() + index];
  Action result{action.label, data->model.tasks[current.tasks.head(action.task)].name, {}};
  for (ObjectId arg : current.tasks.args(action.task))
    result.arguments.push_back(data->model.objects[arg].name);
  return result;
}

void Session::advance() {
  if (remainingCount() == 0)
    throw InputError("no action remains");
  const Plan &current = *data->plan;
  Interpreter &interpreter = data->now();
  GroundTaskId task = current.actions[executedCount()].task;
  if (!interpreter.canRun(current.tasks.head(task), current.tasks.args(task), interpreter.now()))
    throw InputError(
        explainAction(interpreter, current, data->execution, executedCount()).asFault().message);
  interpreter.run(current.tasks.head(task), current.tasks.args(task));
  ++data->execution.executed;
}

void Session::disturb(const std::string &effect) {
  data->report(":disturbance :after " + std::to_string(executedCount()) + " :effect", effect);
}

void Session::observe(const std::string &facts) { data->report(":observed", facts); }

int Session::problemClass() const {
  return static_cast<int>(assess(data->model, data->requirePlan(), data->execution).problemClass);
}

Outcome Session::repair(const Options &options) {
  static_assert(int(Options::Strategy::Replan) == int(Strategy::Replan),
                "both are listed in one order");
  const Plan &current = data->requirePlan();
  Limits limits;
  Sources sources;
  RepairOptions chosen{static_cast<Strategy>(options.strategy),
                       settingsFor(options, limits),
                       {},
                       findCommitments(current, executedCount(), options.keep, sources.diags)};
  sources.check();
  RepairResult result = options.optimize
                            ? minimizeRepair(data->model, current, data->execution, chosen,
                                             [](const RepairResult &) {})
                            : repairPlan(data->model, current, data->execution, chosen);
  sources.check(result.assessment.misfit);
  bool isSolved = result.verdict == Verdict::Solved;
  if (isSolved)
    data->plan = std::move(result.plan);
  return {statusOf(result.verdict, data->model), result.distance,
          isSolved && options.optimize && result.isOptimal()};
}

std::string Session::planText() const {
  std::string text;
  llvm::raw_string_ostream os(text);
  printPlan(os, data->model, data->requirePlan());
  return text;
}

std::string Session::executionText() const {
  data->requirePlan();
  std::string text;
  llvm::raw_string_ostream os(text);
  printExecution(os, data->model, data->execution);
  return text;
}

} // namespace hddl
