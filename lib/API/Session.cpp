// The public interface, over the toolkit's use cases.
#include "API/SessionData.h"
#include "API/Views.h"

#include "Support/StagedFile.h"
#include "Support/TextInput.h"
#include "Toolkit/Plan.h"

namespace hddl {
namespace {

using Field = ast::EventField;

Outcome::Status statusOf(Verdict verdict) {
  return verdict == Verdict::Solved       ? Outcome::Status::Solved
         : verdict == Verdict::Unsolvable ? Outcome::Status::Unsolvable
                                          : Outcome::Status::Stopped;
}

/// For a search, running out of memory is a limit like any other.
Outcome withinMemory(function_ref<Outcome()> search, function_ref<void()> onExhaustion = {}) {
  try {
    return refusingOverflow(search);
  } catch (const std::bad_alloc &) {
    if (onExhaustion)
      onExhaustion();
    return {};
  }
}

Simulator simulatorFor(const Options &options) {
  using Given = Options::Strategy;
  if (options.optimize || !options.fallbacks.empty() ||
      (options.strategy != Given::Auto && options.strategy != Given::IPyHopper))
    throw InputError(
        "a simulator works only with the strategy ipyhopper alone, and without minimizing");
  return [&options](const SimulatorQuestion &question) -> std::optional<SimulatorReply> {
    const Model &model = question.model;
    std::optional<Refusal> refusal =
        options.simulator({viewFacts(model, question.facts), viewValues(model, question.values),
                           viewActions(model, question.tasks, question.actions)});
    if (!refusal)
      return SimulatorReply();
    if (refusal->index >= question.actions.size())
      throw InputError("the simulator refused the action at index " +
                       std::to_string(refusal->index) + ", but was asked about " +
                       counted(question.actions.size(), "action"));
    return SimulatorReply{static_cast<uint32_t>(refusal->index), refusal->inAnyState};
  };
}

} // namespace

Session::Session(const Problem &problem) : data(std::make_unique<Data>(problem)) {}
Session::Session(Session &&) noexcept = default;
Session &Session::operator=(Session &&) noexcept = default;
Session::~Session() = default;

Outcome Session::plan(const Options &options) {
  return withinMemory([&]() -> Outcome {
    Limits limits;
    const Model &model = data->model();
    auto onImprovement = [&](const OptimalResult &best) {
      if (options.onImprovement)
        options.onImprovement(Run(model, model, Execution{"session"}, best.plan).planText());
    };
    OptimalResult result = makePlan(
        model, {settingsFor(options, limits), options.optimize, options.first, onImprovement});
    if (result.verdict == Verdict::Solved)
      data->start(
          std::make_unique<Run>(model, model, Execution{"session"}, std::move(result.plan)));
    return {statusOf(result.verdict), 0, result.isOptimal};
  });
}

void Session::setPlan(const std::string &text) {
  Sources sources;
  if (!data->read(sources, sources.split(text, "<plan>"), {}))
    throw InputError("no tree was found for the plan, nor a proof that it has none");
}

Outcome Session::readPlan(const std::string &text, const Options &options) {
  return withinMemory([&]() -> Outcome {
    Sources sources;
    return {data->read(sources, sources.split(text, "<plan>"), options) ? Outcome::Status::Solved
                                                                        : Outcome::Status::Stopped};
  });
}

Outcome Session::readFiles(const std::vector<std::string> &paths, const Options &options) {
  return withinMemory([&]() -> Outcome {
    Sources sources;
    Documents documents;
    for (const std::string &path : paths)
      if (std::optional<StringRef> text = readText(path, sources.diags))
        splitDocuments(*text, documents, sources.diags);
    sources.check();
    return {data->read(sources, documents, options) ? Outcome::Status::Solved
                                                    : Outcome::Status::Stopped};
  });
}

void Session::save(const std::string &path) const {
  if (std::error_code error = replaceFile(path, planText() + executionText()))
    throw std::system_error(error, "cannot write '" + path + "'");
}

Session Session::load(const Problem &problem, const std::string &path, const Options &options) {
  Session session(problem);
  Sources sources;
  Documents documents;
  if (std::optional<StringRef> text = readText(path, sources.diags))
    if (splitDocuments(*text, documents, sources.diags))
      pickExecution(documents, Wanted::Required, sources.diags);
  sources.check();
  if (!session.data->read(sources, documents, options))
    throw InputError("a limit was reached before a tree was found for the plan in '" + path + "'");
  return session;
}

bool Session::hasPlan() const { return data->run != nullptr; }

size_t Session::executedCount() const { return data->run ? data->run->executedCount() : 0; }

size_t Session::remainingCount() const {
  return data->run ? data->run->tree().remaining().size() : 0;
}

Action Session::remaining(size_t index) const {
  if (index >= remainingCount())
    throw InputError("only " + counted(remainingCount(), "action") + " remain");
  const RunTree &tree = data->run->tree();
  return viewAction(data->run->model(), tree.tasks(), tree.remaining()[index]);
}

std::vector<Action> Session::executed() const {
  if (!data->run)
    return {};
  const RunTree &tree = data->run->tree();
  return viewActions(data->run->model(), tree.tasks(), tree.executed());
}

std::vector<Fact> Session::state() const {
  return data->run ? viewFacts(data->run->model(), data->run->state())
                   : viewFacts(data->model(), data->model().init);
}

std::vector<Value> Session::values() const {
  return data->run ? viewValues(data->run->model(), data->run->values())
                   : viewValues(data->model(), data->model().values);
}

std::vector<Node> Session::tree() const {
  return refusingOverflow([&] { return viewTree(data->requireRun().whole()); });
}

void Session::advance() {
  data->requireNext();
  if (std::optional<Fault> fault = refusingOverflow([&] { return data->run->advance(); }))
    throw InputError(fault->message);
}

std::vector<std::string> Session::advanceAnyway() {
  data->requireNext();
  std::optional<std::vector<std::string>> assumed =
      refusingOverflow([&] { return data->run->advanceAnyway(); });
  if (!assumed)
    throw InputError("no change of the state was found that lets the action run");
  return std::move(*assumed);
}

void Session::fail(const std::string &effect) {
  data->requireNext();
  Report report{FailedAction{data->run->nextAction()}};
  if (!effect.empty())
    report.texts.emplace_back(Field::Effect, effect);
  data->report(report);
}

void Session::unplanned(const std::string &action) {
  data->report({UnplannedAction(), {{Field::Task, action}}});
}

void Session::disturb(const std::string &effect) {
  data->report({Disturbance(), {{Field::Effect, effect}}});
}

void Session::observe(const std::string &facts) {
  data->take([&](Run &run, Diagnostics &diags) { run.observe(facts, diags); });
}

void Session::observeOnly(const std::vector<std::string> &predicates, const std::string &facts) {
  observe(":only (" + llvm::join(predicates, " ") + ") " + facts);
}

void Session::forbid(const std::string &pattern, const std::string &condition) {
  Report report{Ban(), {{Field::Task, pattern}}};
  if (!condition.empty())
    report.texts.emplace_back(Field::Condition, condition);
  data->report(report);
}

void Session::allow(const std::string &pattern) {
  data->report({LiftedBan(), {{Field::Task, pattern}}});
}

void Session::addObjects(const std::string &objects) {
  data->report({NewObjects(), {{Field::Objects, objects}}});
}

void Session::addTask(const std::string &task, Place place) {
  uint32_t next = place == Place::Next ? data->requireRun().nextInitialTask() : None;
  data->report({NewTask{{}, next, place == Place::Unordered}, {{Field::Task, task}}});
}

void Session::addTaskBefore(const std::string &task, const std::string &other) {
  data->report({NewTask(), {{Field::Task, task}, {Field::Target, other}}});
}

void Session::cancelTask(const std::string &task) {
  data->report({Cancellation(), {{Field::Target, task}}});
}

void Session::setGoal(const std::string &condition) {
  data->report({NewGoal(), {{Field::Condition, condition}}});
}

const std::vector<Diagnostic> &Session::warnings() const { return data->warnings; }

int Session::problemClass() const {
  return static_cast<int>(refusingOverflow([&] { return data->requireRun().problemClass(); }));
}

std::vector<Breakage> Session::breakages() const {
  return refusingOverflow([&] { return viewBreakages(data->requireRun().whole()); });
}

Outcome Session::repair(const Options &options) {
  static_assert(int(Options::Strategy::Replan) == int(Strategy::Replan),
                "both are listed in one order");
  Run &run = data->requireRun();
  auto search = [&]() -> Outcome {
    Limits limits;
    Sources sources;
    RepairRequest request{{static_cast<Strategy>(options.strategy)},
                          settingsFor(options, limits),
                          options.keep,
                          !options.optimize ? Minimize::Nothing
                          : options.byCost  ? Minimize::Cost
                                            : Minimize::Distance};
    for (Options::Strategy fallback : options.fallbacks)
      request.strategies.push_back(static_cast<Strategy>(fallback));
    if (options.simulator) {
      request.simulator = simulatorFor(options);
      request.strategies = {Strategy::IPyHopper};
    }
    std::optional<RunRepair> result = run.repair(request, options.explain, sources.diags);
    sources.check();
    const RunRepair &repair = data->lastRepair = std::move(*result);
    data->changes.reset();
    return {statusOf(repair.verdict), repair.dropped.size() + repair.added.size(),
            repair.isOptimal};
  };
  return withinMemory(search, [&] { data->forgetRepair(); });
}

const Changes &Session::changes() const {
  if (!data->changes)
    data->changes = viewChanges(data->requireRun().model(), data->lastRepair);
  return *data->changes;
}

void Session::forget() {
  if (std::unique_ptr<Run> shorter = data->requireRun().withoutFinishedWork())
    data->run = std::move(shorter);
}

std::string Session::planText() const { return data->requireRun().planText(); }

std::string Session::executionText() const { return data->requireRun().executionText(); }

} // namespace hddl
