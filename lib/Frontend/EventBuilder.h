// Builds the events of an execution, one after another.
#pragma once

#include "Frontend/Resolver.h"
#include "IR/Execution.h"

namespace hddl {

/// After an error the results are incomplete, and the caller must discard them.
class EventBuilder {
public:
  /// New objects are added to `model`. `known` is as for `Resolver`.
  EventBuilder(Model &model, Diagnostics &diags, const TypeIndex *known = nullptr);

  /// All but the event's position, and the initial task that it names.
  Event build(const ast::Event &written);
  Observation build(const ast::Facts &written);

  /// The places of the tasks, not cancelled, that `written` fits. `network` declares their
  /// variables.
  SmallVector<uint32_t> findTasks(const ast::Call &written, const InitialTasks &tasks,
                                  const Method &network, ArrayRef<uint32_t> among);
  /// The one among all tasks. If there are none or several, reports that and returns `None`.
  uint32_t findTask(const ast::Call &written, const InitialTasks &tasks, const Method &network);

private:
  TaskCall action(const ast::Call &written);
  void declarePattern(Event &event, const ast::Call &written);
  std::vector<ObjectId> addObjects(const ast::TypedNames &written);

  Model &model;
  Diagnostics &diags;
  Resolver resolver;
};

} // namespace hddl
