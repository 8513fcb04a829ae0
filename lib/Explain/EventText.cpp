// One phrase for each kind of event.
#include "Explain/EventText.h"

#include "IR/Printer.h"
#include "Support/Diagnostics.h"

namespace hddl {

std::string nameEvent(const Model &model, const Execution &execution, size_t event) {
  if (event == execution.events.size())
    return "the observed state";
  if (execution.omissions)
    return "the latest change";
  const Event &own = execution.events[event];
  std::string when = " after " + counted(own.after, "action");
  if (const auto *failed = own.as<FailedAction>())
    return "the failed " + spell(model, own, failed->action) + when;
  if (const auto *unplanned = own.as<UnplannedAction>())
    return "the unplanned " + spell(model, own, unplanned->action) + when;
  return (own.is<Disturbance>() ? "the disturbance" : "the event") + when;
}

std::string tellEvent(const Model &model, const Execution &execution, const Event &event) {
  auto text = [&](const auto &part) { return spell(model, event, part); };
  auto initialTask = [&](uint32_t number) {
    return spell(model, model.network, (*execution.initialTasks)[number].call);
  };
  return event.match(
      [](const Disturbance &) { return std::string("the world changed"); },
      [&](const FailedAction &failed) { return text(failed.action) + " was tried, and failed"; },
      [&](const UnplannedAction &each) {
        return text(each.action) + " took place outside the plan";
      },
      [&](const Ban &ban) {
        return text(ban.pattern) + " was forbidden" +
               (ban.condition.isTrue() ? "" : " while " + text(ban.condition));
      },
      [&](const LiftedBan &lifted) { return text(lifted.pattern) + " was allowed again"; },
      [&](const NewObjects &added) {
        auto names =
            llvm::map_range(added.objects, [&](ObjectId id) { return model.objects[id].name; });
        return counted(added.objects.size(), "object") + " appeared" +
               (names.empty() ? "" : ": " + llvm::join(names, ", "));
      },
      [&](const NewTask &added) {
        return "the task " + text(added.task) + " was added" +
               (added.before != None ? ", before " + initialTask(added.before)
                : added.isUnordered  ? ", to be done at any time"
                                     : ", after all others");
      },
      [&](const Cancellation &each) {
        return "the task " + initialTask(each.number) + " was cancelled";
      },
      [&](const NewGoal &goal) {
        return goal.condition.isTrue() ? "the goal was dropped"
                                       : "the goal became " + text(goal.condition);
      });
}

std::vector<std::string> tellEvents(const Model &model, const Execution &execution) {
  std::vector<std::string> lines;
  for (const Event &event : execution.events)
    if (!event.is<Disturbance>() && !execution.omissions)
      lines.push_back("after " + counted(event.after, "action") + ", " +
                      tellEvent(model, execution, event));
  return lines;
}

} // namespace hddl
