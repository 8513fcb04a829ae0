// Local repair: replans near the failure, and keeps all of the tree that still applies.
//
// The mender first replans the smallest subtree around the step that fails. Each way that it finds
// is a patch, and the old tree with its patches is a draft. If the rest of the old plan runs after
// the patch, the draft is a repair. If it fails again further on, that failure is patched in turn.
// Meanwhile the scope widens, to the parent or to earlier siblings, in case the small one has no
// good patch.
//
// All these attempts wait in one queue, best first: by the distance so far, plus the facts in which
// the state differs from what the old plan expects, plus how often the scope was widened.
#pragma once

#include "Execution/Situation.h"
#include "Search/Chart/Chart.h"

namespace hddl {

/// How much work the mender may have spent, and still look for a better repair than it has.
struct Patience {
  uint64_t least = 0;
  /// More for each change beyond a few. A repair with fewer can seldom be improved.
  uint64_t perChange = 0;
};

struct MendPolicy {
  /// What replanning a task that is under way means.
  enum class UnderWay {
    Restart,  ///< It begins again from the current state.
    Rederive, ///< It is decomposed anew from its own start, through the executed actions.
  };

  UnderWay underWay = UnderWay::Restart;
  /// Whether the preconditions of kept methods must hold.
  bool checksKeptMethods = true;
  /// Whether to pass over earlier tasks that cannot change what the failing step reads.
  bool backjumps = true;
  /// Whether failures are found by causal links, and not by running every step.
  bool followsLinks = false;
  Patience patience;
  ActionVeto veto;
};

/// For a sequential plan. Quick and incomplete: finding nothing proves nothing. The result has
/// labels; it is the plan itself if nothing in that fails.
std::optional<Plan> mend(const Situation &situation, const MendPolicy &policy, Limits &limits);

} // namespace hddl
