// Engines that run other engines on a transformed problem, and take their plans back.
#pragma once

#include "Search/Portfolio/Portfolio.h"

namespace hddl {

/// On the ground problem. It retires if that is too large. A patient one
/// lets the others do its share of work before each large attempt, and not only after it.
EngineType grounded(const EngineType &inner, bool isPatient = false);

/// On the problem with its execution compiled away.
EngineType withoutExecution(const EngineType &inner);

/// The same with its parameters split and bound late, for an engine that binds all of a method's
/// parameters at once.
EngineType prepared(const EngineType &inner);

/// For an engine whose steps are quadratic in the width of a partially ordered network, and cannot
/// be paused. It lets the others do that much work before it starts.
EngineType slowOnWideNetworks(const EngineType &inner);

/// A whole portfolio for total orders, on a partially ordered problem. Where it finds nothing, that
/// proves nothing, and it retires.
enum class Ordering { Written, Inferred, Chosen };
EngineType ordered(Ordering ordering, ArrayRef<Entrant> lineup);

} // namespace hddl
