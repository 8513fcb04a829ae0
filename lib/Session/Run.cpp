// Setting up a run, advancing it, and turning it back into a plan and an execution.
#include "Session/Run.h"

#include "Execution/Edits.h"
#include "Frontend/ModelBuilder.h"
#include "IR/Printer.h"
#include "Session/Forget.h"
#include "Verify/Versions.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

Run::Run(const Model &problem, Model edited, Execution execution, Plan plan)
    : problem(problem), domain(std::make_unique<Model>(std::move(edited))),
      log(std::move(execution)), initialTasks(problem.network),
      reservesLabels(plan.reservedLabels != 0), forgotten(plan.forgotten) {
  assert(!log.observed && !log.banSwitch);
  domain->init = {};
  domain->network = {};
  domain->goal = problem.goal;
  log.initialTasks.reset();
  log.executedRange = {};
  for (Event &event : std::exchange(log.events, {}))
    record(std::move(event));
  Inputs inputs = withPlan(std::move(plan));
  adopt(inputs.model, *inputs.plan);
}

/// The disturbance that the observed state of `inputs` amounts to.
static Event observedChange(const Inputs &inputs) {
  TypeIndex types(inputs.model);
  Interpreter interpreter(inputs.model, types, &*inputs.execution);
  History history(interpreter, *inputs.plan, *inputs.execution);
  return {{},
          inputs.execution->executed,
          {interpreter.world.netChange(history.expected(), history.current())}};
}

std::unique_ptr<Run> Run::read(const Model &problem, const Documents &documents,
                               SearchSettings settings, Diagnostics &diags) {
  if (documents.plans.size() != 1) {
    diags.error("expected one plan, found " + Twine(documents.plans.size()));
    return nullptr;
  }
  const ast::Definition *written = pickExecution(documents, Wanted::Optional, diags);
  Model model = problem;
  std::optional<Execution> execution =
      written ? buildExecution(*written, model, diags) : Execution{"session"};
  if (diags.errorCount() != 0)
    return nullptr;
  Inputs inputs{.model = model, .execution = execution};
  applyEdits(inputs.model, *inputs.execution);
  addPlan(documents.plans.front(), inputs, diags);
  if (diags.errorCount() != 0)
    return nullptr;

  PlanReading reading{std::move(inputs.plan), inputs.planMisfit};
  Check check = !written || reading.misfit
                    ? verifyPlan(inputs.model, reading, settings)
                    : ensureTree(inputs.model, *reading.plan, &*inputs.execution, settings);
  inputs.plan = std::move(reading.plan);
  if (check.verdict == Verdict::Unsolvable)
    diags.error(check.fault);
  if (!check || (written && !assessInputs(inputs, diags)))
    return nullptr;
  if (std::exchange(execution->observed, std::nullopt))
    execution->events.push_back(observedChange(inputs));
  return std::make_unique<Run>(problem, std::move(model), std::move(*execution),
                               std::move(*inputs.plan));
}

Inputs Run::withPlan(Plan plan) const {
  Inputs inputs{.model = *domain, .plan = std::move(plan), .execution = log};
  inputs.model.init = problem.init;
  inputs.model.network = problem.network;
  inputs.execution->isExcerpt = forgotten != 0;
  if (hasEditedTasks)
    inputs.execution->initialTasks = initialTasks;
  applyEdits(inputs.model, *inputs.execution);
  if (hasEditedTasks)
    inputs.planMisfit = fitToVersion(inputs.model, *inputs.execution, *inputs.plan);
  assert(!inputs.planMisfit);
  return inputs;
}

Plan Run::wholePlan() const {
  std::vector<uint32_t> order = hasEditedTasks ? initialTasks.inOrder() : std::vector<uint32_t>();
  Plan plan = planned->toPlan(hasEditedTasks ? &order : nullptr);
  plan.reservedLabels = reservesLabels ? nextLabel : 0;
  plan.forgotten = forgotten;
  return plan;
}

Inputs Run::whole() const { return withPlan(wholePlan()); }

void Run::adopt(const Model &edited, const Plan &plan) {
  auto tree = std::make_unique<RunTree>(edited, plan, log.executed);
  tree->tidy(*domain, initialTasks);
  std::vector<uint32_t> lacks, has;
  for (uint32_t place = 0; place < initialTasks.size(); ++place)
    if (bool(tree->initialTask(place)) == initialTasks[place].isCancelled())
      (tree->initialTask(place) ? has : lacks).push_back(place);
  planned = std::move(tree);
  lacking = std::move(lacks);
  cancelled = std::move(has);
  nextLabel = std::max(reservesLabels ? nextLabel : 0, plan.firstUnusedLabel());
}

Present &Run::now() {
  if (present)
    return *present;
  Inputs inputs = whole();
  TypeIndex types(inputs.model);
  Interpreter interpreter(inputs.model, types, &*inputs.execution);
  History history(interpreter, *inputs.plan, *inputs.execution);
  auto snapshotOf = [&](StateId state) {
    interpreter.world.restore(state);
    return Present::Snapshot(interpreter.world);
  };
  std::optional<StateId> predicted = history.predicted();
  present =
      std::make_unique<Present>(*domain, snapshotOf(history.current()),
                                predicted ? std::optional(snapshotOf(*predicted)) : std::nullopt);
  return *present;
}

std::optional<Fault> Run::advance() {
  GroundTaskId task = planned->remaining().front().task;
  TaskId action = planned->tasks().head(task);
  ArrayRef<ObjectId> args = planned->tasks().args(task);
  if (!now().canRun(action, args)) {
    Inputs inputs = whole();
    TypeIndex types(inputs.model);
    Interpreter interpreter(inputs.model, types, &*inputs.execution);
    return explainAction(interpreter, *inputs.plan, *inputs.execution, log.executed).asFault();
  }
  std::unique_ptr<Present> changing = std::move(present);
  changing->run(action, args);
  planned->advance(*domain, initialTasks);
  ++log.executed;
  present = std::move(changing);
  return std::nullopt;
}

std::optional<std::vector<std::string>> Run::advanceAnyway() {
  GroundTaskId task = planned->remaining().front().task;
  TaskId action = planned->tasks().head(task);
  ArrayRef<ObjectId> args = planned->tasks().args(task);
  now();
  std::unique_ptr<Present> changing = std::move(present);
  std::optional<Effect> assumed = changing->enable(action, args);
  if (!assumed) {
    present = std::move(changing);
    return std::nullopt;
  }
  std::vector<std::string> changes = spell(*domain, *assumed);
  Event event{{}, log.executed, {std::move(*assumed)}};
  makeRoom(log.events);
  changing->run(action, args);
  planned->advance(*domain, initialTasks);
  ++log.executed;
  if (!changes.empty())
    log.events.push_back(std::move(event));
  present = std::move(changing);
  return changes;
}

std::string Run::nextActionText() const {
  return spell(*domain, planned->tasks(), planned->remaining().front().task);
}

std::unique_ptr<Run> Run::withoutFinishedWork() {
  planned->tidy(*domain, initialTasks);
  Excerpt excerpt = forgetFinished(problem, whole(), log.events, initialTasks, *planned);
  // Without an action to forget, the events have to stay too: nothing would mark it as an excerpt.
  if (excerpt.plan.forgotten == 0)
    return nullptr;
  auto run = std::make_unique<Run>(problem, *domain, std::move(excerpt.execution),
                                   std::move(excerpt.plan));
  run->shortPast = shortPast;
  return run;
}

std::string Run::planText() const {
  Model model = *domain;
  model.network = hasEditedTasks ? initialTasks.latestNetwork(problem.network) : problem.network;
  std::string text;
  llvm::raw_string_ostream os(text);
  printPlan(os, model, wholePlan());
  if (forgotten != 0)
    os << ";; forgotten " << forgotten << '\n';
  if (reservesLabels)
    os << ";; next-id " << nextLabel << '\n';
  return text;
}

std::string Run::executionText() const {
  std::string text;
  llvm::raw_string_ostream os(text);
  printExecution(os, *domain, log);
  return text;
}

} // namespace hddl
