// Engines that run other engines on a transformed problem, and take their plans back.
#pragma once

#include "Search/Portfolio/Portfolio.h"

namespace hddl {

/// On the ground problem. It retires if that is too large, or if there is a veto. A patient one
/// lets the others do its share of work before each large attempt, and not only after it.
EngineFactory grounded(EngineFactory inner, bool isPatient = false);

/// On the problem with its execution compiled away.
EngineFactory withoutExecution(EngineFactory inner);

/// The same with its parameters split and bound late, for an engine that binds all of a method's
/// parameters at once.
EngineFactory prepared(EngineFactory inner);

/// For an engine whose steps are quadratic in the width of a partially ordered network, and cannot
/// be paused. It lets the others do that much work before it starts.
EngineFactory slowOnWideNetworks(EngineFactory inner);

/// A whole portfolio for total orders, on a partially ordered problem. Where it finds nothing, that
/// proves nothing, and it retires.
enum class Ordering { Written, Inferred, Chosen };
EngineFactory ordered(Ordering ordering, ArrayRef<Entrant> lineup);

} // namespace hddl
