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

  /// Fills in what is written of an event of that kind: all but its position, and the initial task
  /// that it names.
  Event build(EventKind kind, const ast::Event &written);
  Observation build(const ast::Facts &written);

  /// The numbers, from `first` on, of the tasks that `written` fits and that are not cancelled.
  /// `network` declares their variables.
  SmallVector<uint32_t> findTasks(const ast::Call &written, const InitialTasks &tasks,
                                  const Method &network, uint32_t first = 0);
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
