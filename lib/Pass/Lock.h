// Keeps other tasks from coming between the steps that a pass makes of one.
#pragma once

#include "Pass/Editing.h"

namespace hddl {

/// A fact that is true while such steps run. It helps only if all that could disturb them, or be
/// misled by them, requires `isFree`.
class Lock {
public:
  Lock(Editor editor, StringRef name);

  Formula isFree() const { return Formula::of(held.negated()); }
  /// `steps`, between an action that takes the lock and one that gives it back.
  std::vector<TaskCall> around(std::vector<TaskCall> steps) const;

private:
  Literal held;
  TaskCall take, release;
};

} // namespace hddl
