// Setting up a run, advancing it, and turning it back into a plan and an execution.
#include "Session/Run.h"

#include "Execution/Edits.h"
#include "Explain/Failure.h"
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
  adopt(withPlan(std::move(plan)));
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
  std::optional<Situation> situation =
      check && written ? assessInputs(inputs, diags) : std::nullopt;
  if (!check || (written && !situation))
    return nullptr;
  // An observed state can only be the last event, so it becomes the disturbance that it amounts to.
  if (std::exchange(execution->observed, std::nullopt)) {
    History &history = situation->history();
    execution->events.push_back(Event::disturbance(
        execution->executed,
        situation->interpreter().world.netChange(history.expected(), history.current())));
  }
  return std::make_unique<Run>(problem, std::move(model), std::move(*execution),
                               std::move(*inputs.plan));
}

Situation Run::withPlan(Plan plan) const {
  Model model = *domain;
  model.init = problem.init;
  model.network = problem.network;
  Execution execution = log;
  execution.isExcerpt = forgotten != 0;
  if (hasEditedTasks)
    execution.initialTasks = initialTasks;
  applyEdits(model, execution);
  if (!hasEditedTasks) {
    plan.record.reset();
  } else {
    [[maybe_unused]] bool hadRecord = plan.record.has_value();
    [[maybe_unused]] std::optional<Flaw> flaw = fitToVersion(model, execution, plan);
    assert(!flaw && hadRecord == plan.record.has_value() && "a run's plan fits its own events");
  }
  return Situation::owning(std::move(model), std::move(plan), std::move(execution));
}

Situation Run::whole() const {
  Plan plan = planned->toPlan(hasEditedTasks);
  plan.reservedLabels = reservesLabels ? nextLabel : 0;
  plan.forgotten = forgotten;
  return withPlan(std::move(plan));
}

void Run::adopt(const Situation &situation) {
  assert(situation.executed() == log.executed && !situation.plan.isFlat());
  auto tree = std::make_unique<RunTree>(situation, initialTasks);
  std::vector<uint32_t> lacks, has;
  for (uint32_t number = 0; number < initialTasks.size(); ++number)
    if (bool(tree->initialTask(number)) == initialTasks[number].isCancelled())
      (tree->initialTask(number) ? has : lacks).push_back(number);
  planned = std::move(tree);
  added = std::move(lacks);
  lackingCount = added.size();
  cancelled = std::move(has);
  headOfChain = None;
  nextLabel = std::max(reservesLabels ? nextLabel : 0, situation.plan.firstUnusedLabel());
}

Present &Run::now() {
  if (present)
    return *present;
  Situation situation = whole();
  std::optional<Present::Snapshot> predicted;
  if (std::optional<StateId> state = situation.history().predicted()) {
    situation.interpreter().world.restore(*state);
    predicted.emplace(situation.interpreter().world);
  }
  present = std::make_unique<Present>(*domain, Present::Snapshot(situation.worldNow()), predicted);
  return *present;
}

TaskCall Run::nextAction() const {
  GroundTaskId task = planned->remaining().front().task;
  return {planned->tasks().head(task), termsOf(planned->tasks().args(task))};
}

/// If this throws, `present` stays null, and is made again from the log.
void Run::runNextAction(std::unique_ptr<Present> changing) {
  GroundTaskId task = planned->remaining().front().task;
  changing->run(planned->tasks().head(task), planned->tasks().args(task));
  planned->advance(*domain);
  ++log.executed;
  assert(planned->executed().size() == log.executed);
  headOfChain = None;
  present = std::move(changing);
}

std::optional<Fault> Run::advance() {
  GroundTaskId task = planned->remaining().front().task;
  if (!now().canRun(planned->tasks().head(task), planned->tasks().args(task)))
    return explainStep(whole(), {log.executed}).asFault();
  runNextAction(std::move(present));
  return std::nullopt;
}

std::optional<std::vector<std::string>> Run::advanceAnyway() {
  GroundTaskId task = planned->remaining().front().task;
  now();
  std::unique_ptr<Present> changing = std::move(present);
  std::optional<Effect> assumed =
      changing->enable(planned->tasks().head(task), planned->tasks().args(task));
  if (!assumed) {
    present = std::move(changing);
    return std::nullopt;
  }
  std::vector<std::string> changes = spell(*domain, *assumed);
  Event event = Event::disturbance(log.executed, std::move(*assumed));
  makeRoom(log.events);
  runNextAction(std::move(changing));
  if (!changes.empty())
    log.events.push_back(std::move(event));
  return changes;
}

std::unique_ptr<Run> Run::withoutFinishedWork() {
  Excerpt excerpt = forgetFinished(problem, whole(), log.events, initialTasks);
  // Without an action to forget, the events have to stay too: nothing would mark it as an excerpt.
  if (excerpt.plan.forgotten == 0)
    return nullptr;
  auto run = std::make_unique<Run>(problem, *domain, std::move(excerpt.execution),
                                   std::move(excerpt.plan));
  run->shortPast = shortPast;
  return run;
}

std::string Run::planText() const {
  Situation situation = whole();
  Plan plan = situation.plan;
  settleRecord(situation.model, situation.execution, plan);
  std::string text;
  llvm::raw_string_ostream os(text);
  printPlan(os, situation.model, plan);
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
