// The public interface, over the toolkit's use cases.
#include "hddl/hddl.h"

#include "Support/Memory.h"
#include "Toolkit/Plan.h"
#include "Toolkit/Repair.h"
#include "Toolkit/Run.h"
#include "Toolkit/Verify.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {
namespace {

/// Owns texts for as long as the IR points into them, and turns errors into exceptions.
struct Sources {
  std::string messages;
  llvm::raw_string_ostream stream{messages};
  Diagnostics diags{stream};

  Sources() { throwWhenOutOfMemory(); }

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
    std::optional<Documents> documents = splitText(text, name, diags);
    check();
    return std::move(*documents);
  }
};

SearchSettings settingsFor(const Options &options, Limits &limits) {
  if (options.timeLimitSeconds > 0)
    limits.setTimeLimit(options.timeLimitSeconds);
  limits.setCancellation(options.isCancelled);
  return {&limits, options.threads, options.seed};
}

Outcome::Status statusOf(Verdict verdict) {
  return verdict == Verdict::Solved       ? Outcome::Status::Solved
         : verdict == Verdict::Unsolvable ? Outcome::Status::Unsolvable
                                          : Outcome::Status::Stopped;
}

/// For a search, running out of memory is a limit like any other.
Outcome withinMemory(function_ref<Outcome()> search) {
  try {
    return search();
  } catch (const std::bad_alloc &) {
    return {};
  }
}

} // namespace

struct Problem::Data {
  Sources sources;
  Model model;

  void take(std::optional<Inputs> inputs) {
    if (inputs)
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
  explicit Data(const Problem &problem) : problem(problem), model(problem.data->model) {}

  void start(Plan plan, std::unique_ptr<Sources> text) {
    run = std::make_unique<Run>(model, std::move(plan));
    planSources = std::move(text);
  }

  Run &requireRun() const {
    if (!run)
      throw InputError("the session has no plan yet");
    return *run;
  }

  void report(bool (Run::*call)(StringRef, Diagnostics &), const std::string &text) const {
    Sources sources;
    (requireRun().*call)(text, sources.diags);
    sources.check();
  }

  Problem problem;
  Model model; ///< A copy, since a report may name a new `either` type.
  std::unique_ptr<Sources> planSources;
  std::unique_ptr<Run> run;
};

Session::Session(const Problem &problem) : data(std::make_unique<Data>(problem)) {}
Session::Session(Session &&) noexcept = default;
Session &Session::operator=(Session &&) noexcept = default;
Session::~Session() = default;

Outcome Session::plan(const Options &options) {
  return withinMemory([&]() -> Outcome {
    Limits limits;
    OptimalResult result = makePlan(data->model, {settingsFor(options, limits), options.optimize});
    if (result.verdict == Verdict::Solved)
      data->start(std::move(result.plan), nullptr);
    return {statusOf(result.verdict), 0, result.isOptimal};
  });
}

void Session::setPlan(const std::string &text) {
  auto sources = std::make_unique<Sources>();
  Documents documents = sources->split(text, "<plan>");
  if (documents.plans.size() != 1)
    throw InputError("expected one plan, found " + std::to_string(documents.plans.size()));
  PlanReading reading = readPlan(documents.plans.front(), data->model, sources->diags);
  sources->check();
  Limits none;
  if (Check check = verifyPlan(data->model, reading, {&none}); !check)
    sources->check(check.fault);
  data->start(std::move(*reading.plan), std::move(sources));
}

size_t Session::executedCount() const { return data->run ? data->run->execution().executed : 0; }

size_t Session::remainingCount() const {
  return data->run ? data->run->plan().actions.size() - executedCount() : 0;
}

Action Session::remaining(size_t index) const {
  if (index >= remainingCount())
    throw InputError("only " + counted(remainingCount(), "action") + " remain");
  const Plan &current = data->run->plan();
  const PlanAction &action = current.actions[executedCount() + index];
  Action result{action.label, data->model.tasks[current.tasks.head(action.task)].name, {}};
  for (ObjectId arg : current.tasks.args(action.task))
    result.arguments.push_back(data->model.objects[arg].name);
  return result;
}

void Session::advance() {
  if (remainingCount() == 0)
    throw InputError("no action remains");
  if (std::optional<Fault> fault = data->run->advance())
    throw InputError(fault->message);
}

void Session::disturb(const std::string &effect) { data->report(&Run::disturb, effect); }

void Session::observe(const std::string &facts) { data->report(&Run::observe, facts); }

int Session::problemClass() const { return static_cast<int>(data->requireRun().problemClass()); }

Outcome Session::repair(const Options &options) {
  static_assert(int(Options::Strategy::Replan) == int(Strategy::Replan),
                "both are listed in one order");
  Run &run = data->requireRun();
  return withinMemory([&]() -> Outcome {
    Limits limits;
    Sources sources;
    std::optional<RepairResult> result = makeRepair(data->model, run.plan(), run.execution(),
                                                    {{static_cast<Strategy>(options.strategy)},
                                                     settingsFor(options, limits),
                                                     options.keep,
                                                     options.optimize},
                                                    sources.diags);
    sources.check();
    bool isSolved = result->verdict == Verdict::Solved;
    if (isSolved)
      run.adopt(std::move(result->plan));
    return {statusOf(result->verdict), result->distance,
            isSolved && options.optimize && result->isOptimal()};
  });
}

std::string Session::planText() const { return data->requireRun().planText(); }

std::string Session::executionText() const { return data->requireRun().executionText(); }

} // namespace hddl
