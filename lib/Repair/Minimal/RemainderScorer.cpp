// Whether a metric can become costs depends on the values that functions have by now.
#include "Repair/Minimal/RemainderScorer.h"

namespace hddl {

static Model scorableFromNow(const Situation &situation) {
  Model scorable = situation.model;
  makeScorable(scorable, situation.worldNow().allValues());
  return scorable;
}

RemainderScorer::RemainderScorer(const Situation &given)
    : scorable(scorableFromNow(given)), situation(scorable, given.plan, given.execution) {}

Score RemainderScorer::scoreOf(const Plan &repair) const {
  situation.worldNow();
  return hddl::scoreOf(situation.interpreter(), repair, situation.executed());
}

} // namespace hddl
