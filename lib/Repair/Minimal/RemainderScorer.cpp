// Whether a metric can become costs depends on the values that functions have by now.
#include "Repair/Minimal/RemainderScorer.h"

namespace hddl {

static Model scorableFromNow(const Model &model, const Plan &plan, const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  interpreter.world.restore(History(interpreter, plan, execution).current());
  Model scorable = model;
  makeScorable(scorable, interpreter.world.allValues());
  return scorable;
}

RemainderScorer::RemainderScorer(const Model &model, const Plan &plan, const Execution &execution)
    : scorable(scorableFromNow(model, plan, execution)), types(scorable),
      interpreter(scorable, types, &execution),
      current(History(interpreter, plan, execution).current()), executed(execution.executed) {}

Score RemainderScorer::scoreOf(const Plan &repair) {
  interpreter.world.restore(current);
  return hddl::scoreOf(interpreter, repair, executed);
}

} // namespace hddl
