// The events that an agent reports. A change of the state is logged as the ground effect that it
// came to, so an observation need not be the last event.
#include "Execution/Edits.h"
#include "Explain/Traps.h"
#include "Frontend/EventBuilder.h"
#include "Frontend/Parser.h"
#include "IR/Printer.h"
#include "Session/Run.h"
#include "Support/TextInput.h"

#include "llvm/ADT/ScopeExit.h"

namespace hddl {

/// Keeps `text` alive in `diags`, so that messages can point into it.
static std::optional<StringRef> asSource(StringRef text, Diagnostics &diags) {
  return decodeText(copyToBuffer(text, "<report>"), diags);
}

/// The log outlives the texts that it came from.
static void dropLocations(Event &event, Model &model) {
  auto inFormula = [](Formula &formula) { formula.walk([](Formula &part) { part.range = {}; }); };
  event.range = {};
  for (Variable &variable : event.variables)
    variable.range = {};
  auto inEffects = [&](std::vector<Effect> &effects) {
    for (Effect &effect : effects) {
      inFormula(effect.when);
      for (Change &change : effect.changes)
        change.match([](Literal &literal) { literal.range = {}; }, ignore<Cost>,
                     [](Update &update) { update.range = {}; });
    }
  };
  event.match([&](Disturbance &disturbance) { inEffects(disturbance.effects); },
              [&](FailedAction &failed) {
                failed.action.range = {};
                inEffects(failed.effects);
              },
              [](UnplannedAction &unplanned) { unplanned.action.range = {}; },
              [&](Ban &ban) {
                ban.pattern.range = {};
                inFormula(ban.condition);
              },
              [](LiftedBan &lifted) { lifted.pattern.range = {}; },
              [&](NewObjects &added) {
                for (ObjectId object : added.objects)
                  model.objects[object].range = {};
              },
              [](NewTask &added) { added.task.range = {}; }, ignore<Cancellation>,
              [&](NewGoal &goal) { inFormula(goal.condition); });
}

void Run::record(Event event) {
  dropLocations(event, *domain);
  makeRoom(log.events);
  makeRoom(added);
  makeRoom(cancelled);
  if (event.editsTasks())
    initialTasks.apply(event);
  hasEditedTasks |= event.editsTasks();
  event.match(
      ignore<Disturbance, FailedAction, UnplannedAction, NewObjects>,
      [&](const Ban &) { bans.apply(event); }, [&](const LiftedBan &) { bans.apply(event); },
      [&](const NewTask &order) {
        added.push_back(order.task.number);
        ++lackingCount;
        if (order.isUnordered || order.before == headOfChain)
          headOfChain = order.isUnordered || headOfChain == None ? None : order.task.number;
      },
      [&](const Cancellation &cancellation) {
        if (planned && planned->initialTask(cancellation.number))
          cancelled.push_back(cancellation.number);
        else
          --lackingCount;
        headOfChain = None;
      },
      [&](const NewGoal &) { domain->goal = goalOf(event); });
  log.events.push_back(std::move(event));
}

bool Run::resolveTarget(const ast::Event &written, Event &event, Model &model, Diagnostics &diags) {
  if (!written.target)
    return true;
  auto isOpen = [&](uint32_t number) {
    RunNodeId id = planned->initialTask(number);
    return !id || (!(*planned)[id].isClosed && !(*planned)[id].isExecutedAction());
  };
  // However many equal tasks lie behind, none before this number is open.
  ArrayRef<RunNodeId> open = (*planned)[RunTree::Root].open;
  uint32_t first = std::min(open.empty() ? None : (*planned)[open.front()].slot,
                            added.empty() ? None : added.front());

  EventBuilder builder(model, diags, &model == domain.get() ? &now().types : nullptr);
  SmallVector<uint32_t> found =
      builder.findTasks(*written.target, initialTasks, problem.network, first);
  llvm::erase_if(found, std::not_fn(isOpen));
  // The task of the last action counts as open, though it may have nothing left to do.
  if (found.size() > 1)
    llvm::erase_if(
        found, [&](uint32_t number) { return planned->hasRunOut(planned->initialTask(number)); });
  if (diags.errorCount() != 0)
    return false;
  uint32_t target = event.target() =
      found.size() == 1 ? found.front()
                        : builder.findTask(*written.target, initialTasks, problem.network);
  if (target == None || event.is<Cancellation>())
    return target != None;
  if (RunNodeId id = planned->initialTask(target);
      !id || (isOpen(target) && !(*planned)[id].hasBegun))
    return true;
  diags.error(written.target->range, "nothing can go before " +
                                         spell(model, problem.network, initialTasks[target].call) +
                                         ", which has begun");
  return false;
}

uint32_t Run::nextInitialTask() {
  if (headOfChain != None)
    return headOfChain;
  identifyInitialTasks();
  // What the tree remembers of its orderings takes it that nothing open precedes a closed task.
  bool hasPassed = hasPassedNewTask();
  if (hasPassed)
    adopt(whole());
  Remainder::Resumption open = findOpenTasks(*planned, initialTasks, added);
  auto next = llvm::find_if(open.open, [&](const Remainder::Part &part) {
    RunNodeId id = planned->initialTask(part.slot);
    return !id || (!(*planned)[id].hasBegun && (*planned)[id].restart == None);
  });
  if (next == open.open.end())
    return None;
  if (linksAll(open.orderings, open.open.size()) && !hasPassed)
    headOfChain = next->slot;
  return next->slot;
}

/// Until the tasks are edited, the plan's text does not say which of two equal ones is which. So
/// that is decided at the first edit, and just as a run that is loaded then decides it.
void Run::identifyInitialTasks() {
  if (!hasEditedTasks && isAmbiguous(problem.network))
    adopt(whole());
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

bool Run::report(const Report &report, Diagnostics &diags) {
  ast::Event written;
  bool mayDeclare = false;
  for (const auto &[field, text] : report.texts) {
    std::optional<StringRef> source = asSource(text, diags);
    if (!source || !parseEventField(*source, field, written, diags))
      return false;
    written.name = source->ltrim().take_front();
    mayDeclare |= field == ast::EventField::Objects || source->contains_insensitive("either");
  }
  now();
  // A report that may declare something works on a copy, until it is known to be right.
  std::unique_ptr<Model> grown = mayDeclare ? std::make_unique<Model>(*domain) : nullptr;
  Model &model = grown ? *grown : *domain;
  Event event = EventBuilder(model, diags, &present->types).build(report.kind, written);
  event.after = log.executed;
  if (event.editsTasks())
    identifyInitialTasks();
  if (diags.errorCount() != 0 || !resolveTarget(written, event, model, diags))
    return false;
  if (event.is<Disturbance>())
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
    if (auto *disturbance = event.as<Disturbance>())
      disturbance->effects = {std::move(*change)};
    else if (auto *failed = event.as<FailedAction>())
      failed->effects.assign(change->isEmpty() ? 0 : 1, *change);
  }
  bool isRecorded = false;
  if (grown)
    std::swap(domain, grown);
  auto restore = llvm::make_scope_exit([&] {
    if (grown && !isRecorded)
      std::swap(domain, grown);
  });
  record(std::move(event));
  isRecorded = true;
  present = std::move(changing);
  return true;
}

bool Run::observe(StringRef text, Diagnostics &diags) {
  ast::Facts written;
  std::optional<StringRef> source = asSource(text, diags);
  if (!source || !parseObservation(*source, written, diags))
    return false;
  Observation observed = EventBuilder(*domain, diags, &now().types).build(written);
  if (diags.errorCount() != 0)
    return false;
  observed.range = {};
  if (Present &state = now(); !observed.only)
    warnOfErasedFacts(*domain, state.facts(), observed, diags);
  std::unique_ptr<Present> changing = std::move(present);
  record(Event::disturbance(log.executed, changing->apply(observed)));
  present = std::move(changing);
  return true;
}

} // namespace hddl
