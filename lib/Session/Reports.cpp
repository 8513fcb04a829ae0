// The events that an agent reports. A change of the state is logged as the ground effect that it
// came to, so an observation need not be the last event.
#include "Execution/Edits.h"
#include "Explain/Traps.h"
#include "Frontend/EventBuilder.h"
#include "IR/Printer.h"
#include "Session/Run.h"

#include "llvm/ADT/ScopeExit.h"

namespace hddl {

using EventKind = Event::Kind;

/// An execution of one section: an event, or else an observed state.
static std::optional<ast::Definition> parseReport(const Twine &opening, StringRef text,
                                                  bool isEvent, Diagnostics &diags) {
  diags.skipFirstLines();
  std::optional<Documents> documents =
      splitText(("(define (execution e) (:executed 0) (" + opening + "\n" + text + "\n))").str(),
                "<report>", diags);
  if (!documents)
    return std::nullopt;
  std::vector<ast::Definition> &all = documents->definitions;
  if (all.size() == 1 && documents->plans.empty() &&
      all.front().events.size() == (isEvent ? 1 : 0) &&
      all.front().facts.keyword.empty() == isEvent)
    return std::move(all.front());
  diags.error("the parentheses of the report do not match");
  return std::nullopt;
}

/// The log outlives the texts that it came from.
static void dropLocations(Event &event, Model &model) {
  auto inFormula = [](Formula &formula) { formula.walk([](Formula &part) { part.range = {}; }); };
  event.range = event.call.range = {};
  inFormula(event.condition);
  for (Variable &variable : event.variables)
    variable.range = {};
  for (Effect &effect : event.effects) {
    inFormula(effect.when);
    for (Literal &literal : effect.literals)
      literal.range = {};
    for (Update &update : effect.updates) {
      inFormula(update.target);
      inFormula(update.amount);
    }
  }
  for (ObjectId object : event.objects)
    model.objects[object].range = {};
}

void Run::record(Event event) {
  dropLocations(event, *domain);
  makeRoom(log.events);
  makeRoom(lacking);
  makeRoom(cancelled);
  if (event.editsTasks()) {
    initialTasks.apply(event);
    hasEditedTasks = true;
    if (event.kind == EventKind::NewTask)
      lacking.push_back(event.call.place);
    else if (llvm::is_contained(lacking, event.target))
      llvm::erase(lacking, event.target);
    else
      cancelled.push_back(event.target);
  } else if (event.kind == EventKind::NewGoal) {
    domain->goal = goalOf(event);
  } else {
    bans.apply(event);
  }
  log.events.push_back(std::move(event));
}

bool Run::resolveTarget(const ast::Event &written, Event &event, Model &model, Diagnostics &diags) {
  const std::optional<ast::Call> &name =
      event.kind == EventKind::Cancel ? written.task : written.before;
  if (!name)
    return true;
  planned->tidy(*domain, initialTasks);
  std::vector<uint32_t> open = OpenTasks(*planned, initialTasks, lacking).places;
  EventBuilder builder(model, diags, &model == domain.get() ? &now().types : nullptr);
  SmallVector<uint32_t> found = builder.findTasks(*name, initialTasks, problem.network, open);
  // The task of the last action counts as open, though it may have nothing left to do.
  if (found.size() > 1)
    llvm::erase_if(found,
                   [&](uint32_t place) { return planned->hasRunOut(planned->initialTask(place)); });
  if (diags.errorCount() == 0)
    event.target =
        found.size() == 1 ? found.front() : builder.findTask(*name, initialTasks, problem.network);
  if (event.target == None || event.kind == EventKind::Cancel)
    return event.target != None;
  RunNodeId node = planned->initialTask(event.target);
  if (!node || (llvm::is_contained(open, event.target) && !(*planned)[node].hasBegun))
    return true;
  diags.error(name->range, "nothing can go before " +
                               spell(model, problem.network, initialTasks[event.target].call) +
                               ", which has begun");
  return false;
}

uint32_t Run::nextInitialTask() {
  planned->tidy(*domain, initialTasks);
  for (uint32_t place : OpenTasks(*planned, initialTasks, lacking).places)
    if (RunNodeId id = planned->initialTask(place);
        !id || (!(*planned)[id].hasBegun && (*planned)[id].restart == None))
      return place;
  return None;
}

void Run::warnOfUndoing(const Event &event, Diagnostics &diags) {
  auto describe = [&](size_t position) {
    RunNodeId id = planned->taskEndedBy(position);
    return id ? "task " + std::to_string((*planned)[id].label) + " " +
                    spell(*domain, planned->tasks(), (*planned)[id].task)
              : "";
  };
  warnOfUndoneResult(*domain, event,
                     {planned->tasks(), planned->executed(), planned->remaining(), describe},
                     diags);
}

/// The part of the plan for a cancelled task may do for an equal new one, and the tools would read
/// it so. That takes the whole past to decide, but it is rare.
void Run::reuseCancelledTasks() {
  auto hasEqual = [&](uint32_t place) {
    const TaskCall &call = initialTasks[place].call;
    GroundTaskId task = planned->tasks().find(call.task, valuesIn(call.args, nullptr));
    return llvm::any_of(cancelled, [&](uint32_t other) {
      return (*planned)[planned->initialTask(other)].task == task;
    });
  };
  if (llvm::none_of(lacking, hasEqual))
    return;
  Inputs inputs = whole();
  adopt(inputs.model, *inputs.plan);
}

bool Run::report(const Twine &opening, StringRef text, Diagnostics &diags) {
  std::optional<ast::Definition> parsed = parseReport(opening, text, true, diags);
  if (!parsed)
    return false;
  const ast::Event &written = parsed->events.front();
  now();
  // A report that may declare something works on a copy, until it is known to be right.
  std::unique_ptr<Model> grown = !written.objects.empty() || text.contains_insensitive("either")
                                     ? std::make_unique<Model>(*domain)
                                     : nullptr;
  Model &model = grown ? *grown : *domain;
  Event event = EventBuilder(model, diags, &present->types).build(written);
  event.after = log.executed;
  if (diags.errorCount() != 0 ||
      (event.editsTasks() && !resolveTarget(written, event, model, diags)))
    return false;
  if (event.kind == EventKind::Disturbance)
    warnOfUndoing(event, diags);

  std::unique_ptr<Present> changing =
      grown ? std::make_unique<Present>(*grown, *present) : std::move(present);
  if (event.isSurprise()) {
    std::optional<Effect> change = changing->apply(event, diags);
    if (!change) {
      if (!grown)
        present = std::move(changing);
      return false;
    }
    event.variables.clear();
    event.effects.clear();
    if (event.kind == EventKind::Disturbance ||
        (event.kind == EventKind::Failed && !change->isEmpty()))
      event.effects.push_back(std::move(*change));
  }
  bool isRecorded = false;
  if (grown)
    std::swap(domain, grown);
  auto restore = llvm::make_scope_exit([&] {
    if (grown && !isRecorded)
      std::swap(domain, grown);
  });
  bool editsTasks = event.editsTasks();
  record(std::move(event));
  isRecorded = true;
  present = std::move(changing);
  if (editsTasks)
    reuseCancelledTasks();
  return true;
}

bool Run::observe(StringRef text, Diagnostics &diags) {
  std::optional<ast::Definition> parsed = parseReport(":observed", text, false, diags);
  if (!parsed)
    return false;
  Observation observed = EventBuilder(*domain, diags, &now().types).build(parsed->facts);
  if (diags.errorCount() != 0)
    return false;
  observed.range = {};
  if (Present &state = now(); !observed.only)
    warnOfErasedFacts(*domain, state.facts(), observed, diags);
  std::unique_ptr<Present> changing = std::move(present);
  record({{}, log.executed, {changing->apply(observed)}});
  present = std::move(changing);
  return true;
}

} // namespace hddl
