// One predicate and two actions.
#include "Pass/Lock.h"

namespace hddl {

Lock::Lock(Editor editor, StringRef name)
    : held(editor.addPredicate(name, {}, {})),
      take(editor.addHelperAction("begin-" + name, {}, {{held}})),
      release(editor.addHelperAction("end-" + name, {}, {{held.negated()}})) {
  editor.model.tasks[take.task].precondition = isFree();
}

std::vector<TaskCall> Lock::around(std::vector<TaskCall> steps) const {
  steps.insert(steps.begin(), take);
  steps.push_back(release);
  return steps;
}

} // namespace hddl
