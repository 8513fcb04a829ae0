// Queries of an execution.
#include "IR/Execution.h"

#include <array>

namespace hddl {

StringRef keywordOf(Event::Kind kind) {
  constexpr auto Keywords =
      std::to_array<StringRef>({":disturbance", ":failed", ":unplanned", ":forbid", ":allow",
                                ":new-objects", ":new-task", ":cancel", ":new-goal"});
  return Keywords[static_cast<size_t>(kind)];
}

/// Variables are numbered as they first occur, so patterns of one shape have equal terms.
void Bans::apply(const Event &event) {
  if (event.kind == Event::Kind::Forbid)
    all.push_back(event);
  else if (event.kind == Event::Kind::Allow)
    llvm::erase_if(all, [&](const Event &ban) {
      return ban.call.task == event.call.task && ban.call.args == event.call.args;
    });
}

size_t Execution::lastSurprise() const {
  for (size_t event = eventCount(); event-- > 0;)
    if (event == events.size() || events[event].isSurprise())
      return event;
  return eventCount();
}

bool Execution::editsProblem() const {
  return llvm::any_of(events, [](const Event &event) {
    return event.kind != Event::Kind::Disturbance && event.kind != Event::Kind::Failed &&
           event.kind != Event::Kind::Unplanned;
  });
}

Bans Execution::bans() const {
  Bans result;
  for (const Event &event : events)
    result.apply(event);
  return result;
}

} // namespace hddl
