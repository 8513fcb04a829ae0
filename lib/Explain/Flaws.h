// Words for what is wrong with a plan.
#pragma once

#include "Execution/Situation.h"

namespace hddl {

/// `situation` has the plan that the flaw is of.
Fault explain(const Situation &situation, const Flaw &flaw);

inline std::optional<Fault> explain(const Situation &situation, const std::optional<Flaw> &flaw) {
  return flaw ? std::optional(explain(situation, *flaw)) : std::nullopt;
}

} // namespace hddl
