// Queries of an execution.
#include "IR/Execution.h"

namespace hddl {

StringRef Event::keyword() const {
  return match(
      [](const Disturbance &) { return ":disturbance"; },
      [](const FailedAction &) { return ":failed"; },
      [](const UnplannedAction &) { return ":unplanned"; }, [](const Ban &) { return ":forbid"; },
      [](const LiftedBan &) { return ":allow"; }, [](const NewObjects &) { return ":new-objects"; },
      [](const NewTask &) { return ":new-task"; }, [](const Cancellation &) { return ":cancel"; },
      [](const NewGoal &) { return ":new-goal"; });
}

ArrayRef<Effect> Event::effects() const {
  ArrayRef<Effect> found;
  match([&](const Disturbance &disturbance) { found = disturbance.effects; },
        [&](const FailedAction &failed) { found = failed.effects; },
        ignore<UnplannedAction, Ban, LiftedBan, NewObjects, NewTask, Cancellation, NewGoal>);
  return found;
}

bool Event::editsProblem() const {
  return !is<Disturbance>() && !is<FailedAction>() && !is<UnplannedAction>();
}

void Bans::apply(const Event &event) {
  if (const auto *ban = event.as<Ban>())
    byPattern.insert({{ban->pattern.task, ban->pattern.args}, {count++, event}});
  else if (const auto *lifted = event.as<LiftedBan>())
    byPattern.erase({lifted->pattern.task, lifted->pattern.args});
}

std::vector<const Event *> Bans::all() const {
  std::map<size_t, const Event *> inOrder;
  for (const auto &[index, event] : llvm::make_second_range(byPattern))
    inOrder[index] = &event;
  auto events = llvm::make_second_range(inOrder);
  return {events.begin(), events.end()};
}

size_t Execution::lastSurprise() const {
  for (size_t event = eventCount(); event-- > 0;)
    if (event == events.size() || events[event].isSurprise())
      return event;
  return eventCount();
}

Bans Execution::bans() const {
  Bans result;
  for (const Event &event : events)
    result.apply(event);
  return result;
}

} // namespace hddl
