// Builds executions and deviations against a finished model.
#include "Frontend/EventBuilder.h"
#include "Frontend/ModelBuilder.h"

namespace hddl {

static void checkName(StringRef written, StringRef actual, StringRef noun, Diagnostics &diags) {
  if (!written.empty() && !written.equals_insensitive(actual))
    diags.error(rangeOf(written), "this is for the " + noun + " '" + written + "', but the " +
                                      noun + " given is '" + actual + "'");
}

static std::optional<uint32_t> actionCount(StringRef written, Diagnostics &diags) {
  uint32_t count = 0;
  if (!written.getAsInteger(10, count))
    return count;
  diags.error(rangeOf(written), "expected a number of actions, found '" + written + "'");
  return std::nullopt;
}

/// The events with their positions, in the order in which they apply.
static std::vector<std::pair<uint32_t, const ast::Event *>>
inOrder(ArrayRef<ast::Event> events, std::optional<uint32_t> executed, Diagnostics &diags) {
  std::vector<std::pair<uint32_t, const ast::Event *>> sorted;
  for (const ast::Event &event : events) {
    sorted.emplace_back(actionCount(event.after, diags).value_or(0), &event);
    StringRef noun = event.name.equals_insensitive(":disturbance") ? "disturbance" : "event";
    if (executed && sorted.back().first > *executed)
      diags.error(rangeOf(event.after), "this " + noun + " comes after action " + event.after +
                                            ", but only " + counted(*executed, "action") + " ran");
  }
  llvm::stable_sort(sorted, llvm::less_first());
  return sorted;
}

static EventKind kindNamed(StringRef keyword) {
  for (EventKind kind : std::initializer_list<EventKind>{
           Disturbance(), FailedAction(), UnplannedAction(), Ban(), LiftedBan(), NewObjects(),
           NewTask(), Cancellation(), NewGoal()})
    if (keyword.equals_insensitive(Event(0, kind).keyword()))
      return kind;
  llvm_unreachable("the grammar has no such event");
}

/// For the last event of `execution`, which adds or cancels a task.
static void editTasks(const ast::Event &written, const Model &model, EventBuilder &builder,
                      Execution &execution) {
  Event &event = execution.events.back();
  if (!execution.initialTasks)
    execution.initialTasks.emplace(model.network);
  if (written.target)
    event.target() = builder.findTask(*written.target, *execution.initialTasks, model.network);
  if (event.is<NewTask>() || event.target() != None)
    execution.initialTasks->apply(event);
}

std::optional<Execution> buildExecution(const ast::Definition &written, Model &model,
                                        Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  checkName(written.domainName, model.domainName, "domain", diags);
  checkName(written.problemName, model.problemName, "problem", diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;

  Execution execution;
  execution.name = written.name;
  execution.executedRange = rangeOf(written.executed);
  std::optional<uint32_t> executed;
  if (written.executed.empty())
    diags.error(rangeOf(written.name), "execution '" + written.name + "' has no '(:executed N)'");
  else
    executed = actionCount(written.executed, diags);
  execution.executed = executed.value_or(0);

  EventBuilder builder(model, diags);
  for (auto [after, each] : inOrder(written.events, executed, diags)) {
    Event &event = execution.events.emplace_back(builder.build(kindNamed(each->name), *each));
    event.after = after;
    if (event.editsTasks())
      editTasks(*each, model, builder, execution);
  }
  if (!written.facts.keyword.empty())
    execution.observed = builder.build(written.facts);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return execution;
}

std::optional<std::vector<Task>> buildDeviations(const ast::Definition &written, Model &model,
                                                 Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  checkName(written.domainName, model.domainName, "domain", diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;

  Resolver resolver(model, diags);
  std::vector<Task> deviations;
  for (const ast::Declaration &each : written.tasks) {
    Task &deviation = deviations.emplace_back();
    deviation.isAction = true;
    resolver.declare(deviation, each);
    deviation.precondition = resolver.formula(each.precondition);
    deviation.effects = resolver.effects(each.effect);
  }
  if (deviations.empty())
    diags.error(rangeOf(written.name), "'" + written.name + "' declares no '(:deviation ...)'");
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return deviations;
}

} // namespace hddl
