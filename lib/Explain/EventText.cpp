// One phrase for each kind of event.
#include "Explain/EventText.h"

#include "IR/Printer.h"
#include "Support/Diagnostics.h"

namespace hddl {

using EventKind = Event::Kind;

std::string nameEvent(const Model &model, const Execution &execution, size_t event) {
  if (event == execution.events.size())
    return "the observed state";
  if (execution.omissions)
    return "the latest change";
  const Event &own = execution.events[event];
  std::string when = " after " + counted(own.after, "action");
  if (own.kind == EventKind::Failed || own.kind == EventKind::Unplanned)
    return "the " + keywordOf(own.kind).drop_front().str() + " " + spell(model, own, own.call) +
           when;
  return (own.kind == EventKind::Disturbance ? "the disturbance" : "the event") + when;
}

std::string tellEvent(const Model &model, const Execution &execution, const Event &event) {
  auto call = [&] { return spell(model, event, event.call); };
  auto condition = [&] { return spell(model, event, event.condition); };
  auto target = [&] {
    return spell(model, model.network, (*execution.initialTasks)[event.target].call);
  };
  switch (event.kind) {
  case EventKind::Disturbance:
    return "the world changed";
  case EventKind::Failed:
    return call() + " was tried, and failed";
  case EventKind::Unplanned:
    return call() + " took place outside the plan";
  case EventKind::Forbid:
    return call() + " was forbidden" + (event.condition.isTrue() ? "" : " while " + condition());
  case EventKind::Allow:
    return call() + " was allowed again";
  case EventKind::NewObjects: {
    auto name = [&](ObjectId object) { return model.objects[object].name; };
    return counted(event.objects.size(), "object") + " appeared" +
           (event.objects.empty() ? ""
                                  : ": " + llvm::join(llvm::map_range(event.objects, name), ", "));
  }
  case EventKind::NewTask:
    return "the task " + call() + " was added" +
           (event.target != None ? ", before " + target()
            : event.isUnordered  ? ", to be done at any time"
                                 : ", after all others");
  case EventKind::Cancel:
    return "the task " + target() + " was cancelled";
  case EventKind::NewGoal:
    return event.condition.isTrue() ? "the goal was dropped" : "the goal became " + condition();
  }
  llvm_unreachable("unknown kind of event");
}

std::vector<std::string> tellEvents(const Model &model, const Execution &execution) {
  std::vector<std::string> lines;
  for (const Event &event : execution.events)
    if (event.kind != EventKind::Disturbance)
      lines.push_back("after " + counted(event.after, "action") + ", " +
                      tellEvent(model, execution, event));
  return lines;
}

} // namespace hddl
